package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"sync"

	"github.com/rooster-math/rooster/format"
	"github.com/rooster-math/rooster/internal/bigint"
	"github.com/rooster-math/rooster/intmat"
)

// answer is a command's result. Only one of text and json is called.
type answer struct {
	no bool // the answer is "no": exit status 1
	// stopped marks a partial result: exit status 3. Printing may set it.
	stopped bool
	status  int // that of a batch, whose answers these are
	text    func(*printer)
	json    func(*object)
}

// writers spares each line of a batch the allocation of a buffer.
var writers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 1<<16) }}

func (a *answer) print(w io.Writer, j *job) error {
	p := &printer{Writer: writers.Get().(*bufio.Writer), job: j}
	defer writers.Put(p.Writer)
	p.Reset(w)
	if j.json {
		p.object(a.json)
		p.WriteByte('\n')
	} else {
		a.text(p)
	}
	if p.err != nil {
		return p.err
	}
	return p.Flush()
}

// printer writes an answer. It keeps the first error, so callers check none.
type printer struct {
	*bufio.Writer
	job *job
	err error
}

// fail records err, which may be nil.
func (p *printer) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// linef prints one line.
func (p *printer) linef(format string, args ...any) {
	fmt.Fprintf(p, format, args...)
	p.WriteByte('\n')
}

// matrix prints m, or its transpose, in the style of --format.
func (p *printer) matrix(m *intmat.Matrix, transpose bool) {
	p.matrixAs(p.job.style, m, transpose)
	p.WriteByte('\n')
}

func (p *printer) matrixAs(style format.Style, m *intmat.Matrix, transpose bool) {
	p.fail(format.WriteMatrix(p.job.ctx, p, m, &format.WriteOptions{Style: style, Transpose: transpose, Threads: p.job.threads}))
}

// object prints the JSON object whose members fill adds.
func (p *printer) object(fill func(*object)) {
	p.WriteByte('{')
	fill(&object{printer: p})
	p.WriteByte('}')
}

// array prints a JSON array of n values, each by a call of item.
func (p *printer) array(n int, item func(i int)) {
	p.WriteByte('[')
	for i := range n {
		if i > 0 {
			p.WriteByte(',')
		}
		item(i)
	}
	p.WriteByte(']')
}

// bigInt prints x as a JSON string.
func (p *printer) bigInt(x *big.Int) {
	p.Write(append(bigint.Append(nil, append(p.AvailableBuffer(), '"'), x), '"'))
}

// rat prints x as a JSON string, "a/b" or "a".
func (p *printer) rat(x *big.Rat) {
	p.Write(append(appendRat(append(p.AvailableBuffer(), '"'), x), '"'))
}

func appendRat(text []byte, x *big.Rat) []byte {
	text = bigint.Append(nil, text, x.Num())
	if !x.IsInt() {
		text = bigint.Append(nil, append(text, '/'), x.Denom())
	}
	return text
}

// float prints x as a JSON number, or null if it is not finite.
func (p *printer) float(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		p.WriteString("null")
		return
	}
	p.Write(strconv.AppendFloat(p.AvailableBuffer(), x, 'g', -1, 64))
}

// object streams the members of a JSON object, in the order they are added.
// Keys are plain ASCII. Integers of unbounded size are strings.
type object struct {
	printer *printer
	started bool
}

// key starts a member and returns the printer for its value.
func (o *object) key(key string) *printer {
	p := o.printer
	if o.started {
		p.WriteByte(',')
	}
	o.started = true
	p.WriteByte('"')
	p.WriteString(key)
	p.WriteString(`":`)
	return p
}

func (o *object) bool(key string, x bool)       { o.key(key).WriteString(strconv.FormatBool(x)) }
func (o *object) int(key string, x int)         { o.key(key).WriteString(strconv.Itoa(x)) }
func (o *object) float(key string, x float64)   { o.key(key).float(x) }
func (o *object) bigInt(key string, x *big.Int) { o.key(key).bigInt(x) }
func (o *object) rat(key string, x *big.Rat)    { o.key(key).rat(x) }

func (o *object) string(key, x string) {
	text, err := json.Marshal(x)
	o.printer.fail(err)
	o.key(key).Write(text)
}

func (o *object) bigInts(key string, xs []*big.Int) {
	o.key(key).array(len(xs), func(i int) { o.printer.bigInt(xs[i]) })
}

// objects adds an array of n objects.
func (o *object) objects(key string, n int, fill func(i int, item *object)) {
	o.key(key).array(n, func(i int) { o.printer.object(func(item *object) { fill(i, item) }) })
}

func (o *object) matrix(key string, m *intmat.Matrix, transpose bool) {
	o.key(key).matrixAs(format.JSON, m, transpose)
}
