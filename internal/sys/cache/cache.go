// Package cache keeps bytes between runs. Nothing in it can fail: an entry that is missing, damaged or cannot be
// written costs only the time to compute it again. Any number of runs may share a folder.
package cache

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
)

// A Folder has a file for each key, with a digest of its key and its content in front. The nil Folder keeps nothing.
type Folder struct{ path string }

// At returns the cache in a folder, which is made when it is first needed. An empty path gives nil.
func At(path string) *Folder {
	if path == "" {
		return nil
	}
	return &Folder{path}
}

func (f *Folder) file(key string) string {
	name := sha256.Sum256([]byte(key))
	return filepath.Join(f.path, hex.EncodeToString(name[:16])+".rules")
}

func digest(key string, content []byte) []byte {
	hash := sha256.New()
	hash.Write([]byte(key))
	hash.Write(content)
	return hash.Sum(nil)
}

// Load returns what was stored under a key, or nil.
func (f *Folder) Load(key string) []byte {
	if f == nil {
		return nil
	}
	// A pipe in the file's place would block.
	if info, err := os.Stat(f.file(key)); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	data, err := os.ReadFile(f.file(key))
	if err != nil || len(data) < sha256.Size || !bytes.Equal(data[:sha256.Size], digest(key, data[sha256.Size:])) {
		return nil
	}
	return data[sha256.Size:]
}

// Store replaces what is stored under a key, if it can.
func (f *Folder) Store(key string, content []byte) { _ = f.Write(key, content) }

// Write is Store, and says why it fails. It does not wait for the disk: the digest shows a torn file.
func (f *Folder) Write(key string, content []byte) error {
	if f == nil {
		return nil
	}
	if err := os.MkdirAll(f.path, 0o777); err != nil {
		return err
	}
	temporary := f.file(key) + "." + rand.Text()
	err := os.WriteFile(temporary, append(digest(key, content), content...), 0o666)
	if err == nil {
		err = os.Rename(temporary, f.file(key))
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}
