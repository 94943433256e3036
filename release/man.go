package main

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// manPages returns the page of cmd and those of the commands below it, from their
// help texts. Those are not Markdown, which cobra's own generator takes them for.
func manPages(cmd *cobra.Command, version string, date time.Time) []file {
	var page bytes.Buffer
	name := pageName(cmd)
	fmt.Fprintf(&page, ".TH %s 1 %s \"Rooster %s\"\n.nh\n.ad l\n", strings.ToUpper(name), date.Format(time.DateOnly), version)
	fmt.Fprintf(&page, ".SH NAME\n%s \\- %s\n", roff(name), roff(cmd.Short))
	synopsis := cmd.UseLine()
	if cmd.HasSubCommands() {
		synopsis = cmd.CommandPath() + " COMMAND [INPUT] [flags]"
	}
	fmt.Fprintf(&page, ".SH SYNOPSIS\n%s\n.SH DESCRIPTION\n", roff(synopsis))
	for paragraph := range strings.SplitSeq(cmp.Or(cmd.Long, cmd.Short), "\n\n") {
		if strings.Contains("\n"+paragraph, "\n ") { // a table
			fmt.Fprintf(&page, ".PP\n.nf\n%s\n.fi\n", roff(paragraph))
		} else {
			fmt.Fprintf(&page, ".PP\n%s\n", roff(paragraph))
		}
	}

	var below []file
	for _, sub := range cmd.Commands() {
		if !sub.IsAvailableCommand() {
			continue
		}
		if below == nil {
			page.WriteString(".SH COMMANDS\n")
		}
		fmt.Fprintf(&page, ".TP\n.BR %s (1)\n%s\n", roff(pageName(sub)), roff(sub.Short))
		below = append(below, manPages(sub, version, date)...)
	}
	if !cmd.DisableFlagParsing {
		writeFlags(&page, "OPTIONS", cmd.LocalFlags())
		writeFlags(&page, "COMMON OPTIONS", cmd.InheritedFlags())
	}
	fmt.Fprintf(&page, ".SH EXAMPLES\n.nf\n%s\n.fi\n", roff(cmd.Example))
	if cmd.HasParent() {
		fmt.Fprintf(&page, ".SH SEE ALSO\n.BR %s (1)\n", roff(pageName(cmd.Parent())))
	}
	return append([]file{plain("man/man1/"+name+".1", page.Bytes())}, below...)
}

func pageName(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func writeFlags(page *bytes.Buffer, title string, flags *pflag.FlagSet) {
	if flags.HasAvailableFlags() {
		fmt.Fprintf(page, ".SH %s\n", title)
	}
	flags.VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		spelling := "--" + f.Name
		if f.Shorthand != "" {
			spelling = "-" + f.Shorthand + ", " + spelling
		}
		value, usage := pflag.UnquoteUsage(f)
		if value != "" && f.DefValue != "" && f.DefValue != "[]" {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(page, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n", roff(spelling), roff(value), roff(usage))
	})
}

// roff returns text that is shown as it stands, so that examples can be pasted.
func roff(text string) string {
	escapes := map[rune]string{'\\': `\e`, '-': `\-`, '\'': `\(aq`, '"': `\(dq`, '`': `\(ga`, '^': `\(ha`, '~': `\(ti`}
	var out strings.Builder
	for line := range strings.Lines(text) {
		if line[0] == '.' { // or it would be a request
			out.WriteString(`\&`)
		}
		for _, r := range line {
			if escape, special := escapes[r]; special {
				out.WriteString(escape)
			} else if r > unicode.MaxASCII {
				fmt.Fprintf(&out, `\[u%04X]`, r)
			} else {
				out.WriteRune(r)
			}
		}
	}
	return out.String()
}
