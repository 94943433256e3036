package resume

import (
	"errors"
	"hash/crc32"
	"io"
	"os"
)

// castagnoli builds its table on first use, which every start would otherwise pay for.
func castagnoli() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) }

// Spool holds the output of a run with a checkpoint until that is complete. Only as
// many bytes count as the checkpoint says, so whatever a killed run wrote after its
// last one is written over.
type Spool struct {
	file *os.File
	out  *Output
}

// OpenSpool opens the spool that out describes, and keeps out up to date.
func OpenSpool(path string, out *Output) (*Spool, error) {
	mode := os.O_RDWR
	if out.Bytes == 0 {
		mode |= os.O_CREATE
	}
	file, err := os.OpenFile(path, mode, 0o666)
	if err != nil {
		return nil, err
	}
	s := &Spool{file, out}
	if err := s.Replay(io.Discard); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return s, nil
}

func (s *Spool) Write(p []byte) (int, error) {
	n, err := s.file.WriteAt(p, s.out.Bytes)
	s.out.Bytes, s.out.CRC = s.out.Bytes+int64(n), crc32.Update(s.out.CRC, castagnoli(), p[:n])
	return n, err
}

// Sync must precede the saving of a checkpoint.
func (s *Spool) Sync() error { return s.file.Sync() }

// Close closes the file, which stays.
func (s *Spool) Close() error { return s.file.Close() }

// Replay writes the output to w, and then reports whether it was damaged.
func (s *Spool) Replay(w io.Writer) error {
	sum := crc32.New(castagnoli())
	n, err := io.CopyBuffer(io.MultiWriter(sum, w), io.NewSectionReader(s.file, 0, s.out.Bytes), make([]byte, 1<<16))
	if err == nil && (n != s.out.Bytes || sum.Sum32() != s.out.CRC) {
		return errChecksum
	}
	return err
}
