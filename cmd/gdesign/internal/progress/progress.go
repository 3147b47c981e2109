// Package progress shows that a long run is alive: as one line that is redrawn on
// a terminal, and as an occasional line anywhere else.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// A Line is a progress line. Its methods are safe to call from any goroutine.
type Line struct {
	out      *os.File
	terminal bool
	began    time.Time
	ticker   *time.Ticker
	stopped  chan struct{}

	mu    sync.Mutex
	text  string
	width int // of what stands on the terminal
}

// Start starts a line, which shows nothing until it has a text and some time has passed.
func Start(out *os.File) *Line {
	l := &Line{out: out, terminal: term.IsTerminal(int(out.Fd())), began: time.Now(), stopped: make(chan struct{})}
	l.ticker = time.NewTicker(30 * time.Second)
	if l.terminal {
		l.ticker.Reset(500 * time.Millisecond)
	}
	go func() {
		for {
			select {
			case <-l.ticker.C:
				l.show()
			case <-l.stopped:
				return
			}
		}
	}()
	return l
}

// Set changes the text.
func (l *Line) Set(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = text
}

// Count sets the text for a batch.
func (l *Line) Count(done, total int) { l.Set(fmt.Sprintf("%d of %d jobs done", done, total)) }

// Elapsed returns the time since Start.
func (l *Line) Elapsed() time.Duration { return time.Since(l.began) }

func (l *Line) show() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.text == "" {
		return
	}
	text := fmt.Sprintf("%v  %s", l.Elapsed().Round(time.Second), l.text)
	if !l.terminal {
		_, _ = fmt.Fprintln(l.out, text) // progress is not worth failing for
		return
	}
	if columns, _, err := term.GetSize(int(l.out.Fd())); err == nil && columns > 1 {
		text = fmt.Sprintf("%.*s", columns-1, text)
	}
	l.erase()
	l.width, _ = l.out.WriteString(text)
}

func (l *Line) erase() {
	if l.width > 0 {
		_, _ = l.out.WriteString("\r" + strings.Repeat(" ", l.width) + "\r")
		l.width = 0
	}
}

// Stop ends the line and takes it off the terminal.
func (l *Line) Stop() {
	l.ticker.Stop()
	close(l.stopped)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = ""
	l.erase()
}

// Around returns a writer that takes the line off the terminal before it writes.
func (l *Line) Around(w io.Writer) io.Writer { return around{l, w} }

type around struct {
	line *Line
	out  io.Writer
}

func (a around) Write(p []byte) (int, error) {
	a.line.mu.Lock()
	defer a.line.mu.Unlock()
	a.line.erase()
	return a.out.Write(p)
}
