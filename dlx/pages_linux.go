package dlx

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// useLargePages asks for pages of 2 MB for a table that is read at random. With
// small ones, most of its time goes into finding the page.
func useLargePages(start unsafe.Pointer, bytes int) {
	const page = 2 << 20
	if skip := int(-uintptr(start) % page); bytes >= skip+page {
		_ = unix.Madvise(unsafe.Slice((*byte)(start), bytes)[skip:], unix.MADV_HUGEPAGE) // it is only advice
	}
}
