package slurm

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/sys/atomicfile"
)

// A Folder is the absolute path of a folder that all nodes share. It holds the
// logs, a copy of the program, and the record of the latest submission.
type Folder string

const recordName = "jobs.json"

func arrayLog(array, shard string) string { return "shard-" + shard + "-" + array + ".log" }
func prepareLog(job string) string        { return "prepare-" + job + ".log" }
func mergeLog(job string) string          { return "merge-" + job + ".log" }

// mergeReceipt names the file that tells of a merge's success after Slurm has forgotten it.
func mergeReceipt(job string) string { return "merge-" + job + ".done" }

// path does not clean its result: ".." after a symbolic link cannot be dropped.
func (f Folder) path(name string) string { return string(f) + "/" + name }

// A submission records the jobs that work towards one result.
type submission struct {
	Name    string `json:"name"`
	Cluster string `json:"cluster,omitempty"`
	User    string `json:"user,omitempty"` // the id of the jobs' owner, if they have just one
	Shards  int    `json:"shards"`
	Result  string `json:"result"` // a digest of Request.Result
	// Preparation is the job that the latest array waits for, if any.
	Preparation JobID   `json:"preparation,omitempty"`
	Arrays      []array `json:"arrays"`
	Merge       JobID   `json:"merge"`
}

// An array answers for some of the shards. No shard is in two arrays.
type array struct {
	ID     JobID `json:"id"`
	Shards []int `json:"shards"`
}

// load returns nil if nothing was submitted.
func (f Folder) load() (*submission, error) {
	data, err := os.ReadFile(f.path(recordName))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	var s submission
	if json.Unmarshal(data, &s) != nil || s.Name == "" || s.Shards < 1 {
		return nil, fmt.Errorf("%s is damaged; remove it once squeue shows none of this folder's jobs", f.path(recordName))
	}
	return &s, nil
}

func (f Folder) save(ctx context.Context, s *submission) error {
	// A job that was submitted must be recorded, even after Ctrl-C.
	return atomicfile.Write(context.WithoutCancel(ctx), f.path(recordName), func(w io.Writer) error { return json.NewEncoder(w).Encode(s) })
}

// A programCopy is the running program, as the jobs will find it. The original
// may be on this machine only, or be replaced or deleted before they start.
type programCopy struct {
	path    string
	content []byte
}

func (f Folder) programCopy() (programCopy, error) {
	original, err := os.Executable()
	if err != nil {
		return programCopy{}, fmt.Errorf("cannot find this program, to copy it for the jobs: %w", err)
	}
	content, err := os.ReadFile(original)
	return programCopy{f.path("grinder-ff-" + digest(content)), content}, err
}

func (p programCopy) install(ctx context.Context) error {
	if present, err := os.ReadFile(p.path); err != nil || !bytes.Equal(present, p.content) {
		err := atomicfile.Write(ctx, p.path, func(w io.Writer) error {
			_, err := w.Write(p.content)
			return err
		})
		if err != nil {
			return err
		}
	}
	info, err := os.Stat(p.path)
	if err != nil || info.Mode()&0o100 != 0 {
		return err
	}
	return os.Chmod(p.path, info.Mode()|info.Mode()&0o444>>2) // Whoever may read it may run it.
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return fmt.Sprintf("%x", sum[:6])
}

// lastLine returns the end of a log, which mostly names the cause of a failure.
func lastLine(path string) string {
	content, _ := os.ReadFile(path) // A task that never started has no log.
	text := strings.TrimSpace(string(content))
	return text[strings.LastIndexByte(text, '\n')+1:]
}
