package workdir

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"syscall"
)

// Every file, in this and every later version, is
//
//	magic | version | kind | fingerprint | body | CRC-32C of all that
//
// so a newer file can always be told from a damaged one.
const (
	magic = "grinder-ff"
	// Only the files of a job with open invariants have the second version.
	firstVersion, openVersion = 1, 2
	formatVersion             = openVersion

	versionAt     = len(magic)
	kindAt        = versionAt + 2
	fingerprintAt = kindAt + 1
	bodyAt        = fingerprintAt + len(Fingerprint{})
)

// A kind says what a file's body holds.
type kind byte

const (
	inputKind    kind = 'I'
	manifestKind kind = 'M'
	unitKind     kind = 'U'
	doneKind     kind = 'D'
	resultsKind  kind = 'R'
	programKind  kind = 'P'
	pieceKind    kind = 'S'
	bundleKind   kind = 'B'
)

// A RefusalError says why a folder cannot be used. Nothing in it was changed.
type RefusalError struct{ Path, Cause string }

func (e *RefusalError) Error() string { return e.Path + " " + e.Cause }

// A damage is what is wrong with the content of a file.
type damage string

func (d damage) Error() string { return string(d) }

const (
	errMalformed   damage = "is malformed"
	errWrongValues damage = "holds wrong values"
)

func isDamage(err error) bool {
	_, is := errors.AsType[damage](err)
	return is
}

func checksum(sum uint32, data []byte) uint32 {
	return crc32.Update(sum, crc32.MakeTable(crc32.Castagnoli), data)
}

// readFile returns a file's fingerprint and body. The error is a damage, a *RefusalError, or that of the file system.
func readFile(path string, want kind) (Fingerprint, *decoder, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Fingerprint{}, nil, &RefusalError{path, "is not a regular file"}
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, syscall.ESTALE) { // Another node has just replaced it.
		data, err = os.ReadFile(path)
	}
	end := len(data) - crc32.Size
	switch {
	case err != nil:
	case end < bodyAt:
		err = damage("is cut short")
	case !bytes.HasPrefix(data, []byte(magic)) || checksum(0, data[:end]) != binary.LittleEndian.Uint32(data[end:]):
		err = damage("has a wrong checksum")
	case versionOf(data) > formatVersion:
		err = &RefusalError{path, fmt.Sprintf("has format version %d, and this release reads up to %d: use a newer grinder-ff", versionOf(data), formatVersion)}
	case versionOf(data) == 0 || kind(data[kindAt]) != want:
		err = damage("is another kind of file")
	default:
		return Fingerprint(data[fingerprintAt:]), &decoder{data: data[bodyAt:end], version: versionOf(data)}, nil
	}
	return Fingerprint{}, nil, err
}

// checksumOf returns the checksum that a file ends in, and whether the file has it. It keeps little in memory.
func checksumOf(path string) (sum uint32, sound bool) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, false
	}
	defer func() { _ = file.Close() }()
	hash := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	if _, err := io.CopyN(hash, file, info.Size()-crc32.Size); err != nil {
		return 0, false
	}
	err = binary.Read(file, binary.LittleEndian, &sum)
	return sum, err == nil && sum == hash.Sum32()
}

func versionOf(data []byte) int { return int(binary.LittleEndian.Uint16(data[versionAt:])) }

// refuseNewer returns a *RefusalError if a file is sound and has a newer format. Of most files it reads only the start.
func refuseNewer(path string) error {
	file, err := os.Open(path)
	head := make([]byte, kindAt)
	if err == nil {
		_, err = io.ReadFull(file, head)
		err = errors.Join(err, file.Close())
	}
	if err == nil && versionOf(head) > formatVersion {
		_, _, err = readFile(path, 0)
	}
	if refusal, ok := errors.AsType[*RefusalError](err); ok {
		return refusal
	}
	return nil // Any other fault is for whoever needs the file.
}

// A publisher is atomicfile.Rewrite or atomicfile.Create.
type publisher func(context.Context, string, func(io.Writer) error) error

// write writes a file of the job, whole or not at all.
func (j *Job) write(ctx context.Context, publish publisher, path string, k kind, body func(*encoder)) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return publish(ctx, path, func(w io.Writer) error {
		e := &encoder{w: w, data: binary.LittleEndian.AppendUint16([]byte(magic), uint16(j.version))}
		e.data = append(e.data, byte(k))
		e.data = append(e.data, j.fingerprint[:]...)
		body(e)
		e.flush()
		e.data = binary.LittleEndian.AppendUint32(e.data, e.sum)
		e.flush()
		return e.err
	})
}
