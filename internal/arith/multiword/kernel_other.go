//go:build !amd64 || purego

package multiword

// kernels lists those that this processor can run, fastest first.
func kernels() []kernel { return []kernel{portable} }
