//go:build !amd64 || purego

package multiword

// kernels lists those that this processor can run, fastest first.
func kernels(lanes int) []kernel { return []kernel{portable(lanes).kernel()} }
