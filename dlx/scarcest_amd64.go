package dlx

import "golang.org/x/sys/cpu"

// kernels returns those that this processor can run, the fastest last.
func kernels() []kernel {
	list := []kernel{portable}
	if cpu.X86.HasAVX2 {
		list = append(list, avx2)
	}
	if cpu.X86.HasAVX512F &&
		cpu.X86.HasAVX512BW &&
		cpu.X86.HasAVX512DQ &&
		cpu.X86.HasAVX512VL &&
		cpu.X86.HasAVX512VPOPCNTDQ {
		list = append(list, avx512)
	}
	return list
}

func (k kernel) run(f *submatrix, live, need []uint64) uint64 {
	switch k {
	case avx512:
		return scarcestAVX512(f, &live[0], &need[0])
	case avx2:
		return scarcestAVX2(f, &live[0], &need[0])
	default:
		return scarcestPortable(f, live, need)
	}
}

//go:noescape
func scarcestAVX512(f *submatrix, live, need *uint64) uint64

//go:noescape
func scarcestAVX2(f *submatrix, live, need *uint64) uint64
