package batch

import (
	"bufio"
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/thetadesigns/gdesign/internal/files"
)

// A run folder holds run.json, which says whose it is, and journal/*.log. Each
// process appends to a log of its own, so shards need no locks, and a torn line
// is always the last of its file. A line is
//
//	CRC JOB LIMIT RESULT
//
// where CRC is the CRC-32 of the rest in hex, and LIMIT is 0, or the nanoseconds
// after which the job ran out of time, or -2 if the job was still going on. A line whose CRC is wrong is passed over.
// The empty file journal/settled says that a log holds a result that ends the run.

const folderFormat = 1

// An Identity tells one run from another.
type Identity struct {
	Format  int    `json:"format"`
	Command string `json:"command"` // with the settings that shape its results
	Jobs    int    `json:"jobs"`
	Input   string `json:"input_sha256"`
	// Cut is the version of the way that a search was cut into these jobs.
	Cut int `json:"cut,omitempty"`
}

// IdentityOf returns the identity of a folder's run, if it has one that can be read.
func IdentityOf(dir string) (id Identity, ok bool) {
	text, err := os.ReadFile(filepath.Join(dir, "run.json"))
	return id, dir != "" && err == nil && json.Unmarshal(text, &id) == nil
}

type folder struct {
	dir     string
	jobs    int
	stale   func([]byte) bool
	quality func([]byte) int64
	entries map[int]entry
	scanned map[string]int64 // bytes of each log

	mu     sync.Mutex
	log    *os.File
	synced time.Time
}

// An entry locates a kept result.
type entry struct {
	log          string
	offset, size int64
	limit        time.Duration
	quality      int64
}

// replaces reports whether an entry stands in place of an older one for its job: it has
// the better result, or as good a one after more time.
func (e entry) replaces(old entry) bool {
	if e.quality != old.quality {
		return e.quality > old.quality
	}
	return old.limit != 0 && (e.limit == 0 || e.limit >= old.limit)
}

// No timeout is within these limits, so the job is done again.
const (
	staleLimit      = -1 // the result is not what the run now wants
	unfinishedLimit = -2 // the result is the best so far of a job that had not ended
)

func openFolder(dir string, id Identity, outputs []string) (*folder, error) {
	id.Format = folderFormat
	if err := claim(dir, id, outputs); err != nil {
		return nil, err
	}
	f := &folder{
		dir:     filepath.Join(dir, "journal"),
		jobs:    id.Jobs,
		entries: map[int]entry{},
		scanned: map[string]int64{},
	}
	return f, os.MkdirAll(f.dir, 0o777)
}

// claim marks a folder as this run's, or checks that it is.
func claim(dir string, id Identity, outputs []string) error {
	path := filepath.Join(dir, "run.json")
	inTheWay := ""
	for _, name := range append(outputs, "journal") {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			inTheWay = name
		}
	}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if inTheWay != "" {
			return fmt.Errorf("%s holds %s from a different run, and no run.json; choose another folder", dir, inTheWay)
		}
		if err := createOnce(path, id); err != nil {
			return err
		}
		text, err = os.ReadFile(path)
	}
	if err != nil {
		return err
	}
	var old Identity
	switch err := json.Unmarshal(text, &old); {
	case old.Format > folderFormat:
		return fmt.Errorf("%s: run folder format %d is not supported: this release reads format %d",
			path, old.Format, folderFormat)
	case err != nil:
		return fmt.Errorf("%s is damaged: %w", path, err)
	case old.Command != id.Command:
		return fmt.Errorf("%s is the folder of a different run, %q; choose another folder", dir, old.Command)
	case old != id:
		return fmt.Errorf("%s is the folder of a different run, with other problems; choose another folder", dir)
	}
	return nil
}

// createOnce writes a whole file unless another process is first.
func createOnce(path string, id Identity) error {
	text, err := json.MarshalIndent(id, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	draft := path + "." + rand.Text()
	if err := files.WriteText(draft, string(text)+"\n"); err != nil {
		return err
	}
	if err := os.Link(draft, path); err != nil && !errors.Is(err, fs.ErrExist) {
		return os.Rename(draft, path) // the file system has no links
	}
	return os.Remove(draft)
}

// scan reads what the logs have gained.
func (f *folder) scan() error {
	logs, err := os.ReadDir(f.dir)
	for _, log := range logs {
		if err == nil && filepath.Ext(log.Name()) == ".log" {
			err = f.scanLog(filepath.Join(f.dir, log.Name()))
		}
	}
	return err
}

func (f *folder) scanLog(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	if _, err := file.Seek(f.scanned[path], io.SeekStart); err != nil {
		return err
	}
	for in := bufio.NewReaderSize(file, 1<<16); ; {
		line, err := in.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil // what is left is torn, or still being written
		} else if err != nil {
			return err
		}
		f.scanned[path] += int64(len(line))
		fields := bytes.SplitN(line, []byte(" "), 4)
		if len(fields) < 4 || string(fields[0]) != checksum(line[len(fields[0])+1:]) {
			continue
		}
		size := int64(len(fields[3]))
		e := entry{log: path, offset: f.scanned[path] - size, size: size}
		job := 0
		if _, err := fmt.Sscan(string(fields[1])+" "+string(fields[2]), &job, &e.limit); err != nil ||
			job < 0 ||
			job >= f.jobs {
			continue
		}
		if f.stale != nil && f.stale(fields[3]) {
			e.limit = staleLimit
		}
		if f.quality != nil {
			e.quality = f.quality(fields[3])
		}
		if old, ok := f.entries[job]; !ok || e.replaces(old) {
			f.entries[job] = e
		}
	}
}

func checksum(text []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(text)) }

// has reports whether a job is done, for a run with the given time limit.
func (f *folder) has(job int, timeout time.Duration, anyLimit bool) bool {
	e, ok := f.entries[job]
	return ok && (anyLimit || e.limit == 0 || timeout > 0 && timeout <= e.limit)
}

func (f *folder) get(job int) ([]byte, error) {
	e := f.entries[job]
	file, err := os.Open(e.log)
	if err != nil {
		return nil, err
	}
	line := make([]byte, e.size)
	_, err = file.ReadAt(line, e.offset)
	return line, errors.Join(err, file.Close())
}

var errNotKept = errors.New("cannot keep a result")

// put appends a result. One write hands it to the system, which is enough to
// outlive a kill; syncing, against a power cut, is done once a second.
func (f *folder) put(job int, limit time.Duration, result []byte) (err error) {
	body := fmt.Appendf(nil, "%d %d %s\n", job, int64(limit), bytes.TrimSpace(result))
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.log == nil {
		f.log, err = os.OpenFile(filepath.Join(f.dir, rand.Text()[:16]+".log"),
			os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if err == nil {
		_, err = f.log.Write(append([]byte(checksum(body)+" "), body...))
	}
	if err == nil && time.Since(f.synced) > time.Second {
		f.synced = time.Now()
		err = f.log.Sync()
	}
	if err != nil {
		_ = f.log.Close() // nothing may follow a torn line
		f.log = nil
		return fmt.Errorf("%w: %w; those before it are safe, and the same command resumes", errNotKept, err)
	}
	return nil
}

func (f *folder) close() error {
	if f.log == nil {
		return nil
	}
	return errors.Join(f.log.Sync(), f.log.Close())
}

var errSettled = errors.New("the run is settled")

// settle tells every process of the run to stop, once the result that says why is safe.
func (f *folder) settle() (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.log != nil {
		err = f.log.Sync()
	}
	return errors.Join(err, files.WriteText(filepath.Join(f.dir, "settled"), ""))
}

func (f *folder) unsettle() error {
	if err := os.Remove(filepath.Join(f.dir, "settled")); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (f *folder) isSettled() bool {
	_, err := os.Stat(filepath.Join(f.dir, "settled"))
	return err == nil
}

// awaitSettled calls stop if another process settles the run before ctx ends.
func (f *folder) awaitSettled(ctx context.Context, stop context.CancelCauseFunc) {
	for !f.isSettled() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Second):
		}
	}
	stop(errSettled)
}
