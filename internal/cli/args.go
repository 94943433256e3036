package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// markInputs moves a command's positional arguments behind "--", so that an
// input such as -2.5 or -x^2+1 is not taken for flags. An argument with a single
// dash is a flag only if it is exactly -h, a known short flag, or one with "=".
func markInputs(root *cobra.Command, args []string) []string {
	cmd := root
	var flags, inputs []string
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, _, attached := strings.Cut(arg, "=")
		flag := lookup(name, cmd.Flags(), root.PersistentFlags())
		switch {
		case arg == "--" && cmd != root:
			inputs, i = append(inputs, args[i+1:]...), len(args)
		case flag != nil && flag.NoOptDefVal == "" && !attached:
			if i++; i == len(args) {
				return append(flags, arg) // cobra reports the missing value
			}
			flags = append(flags, arg, args[i])
		case flag != nil || arg == "-h" || strings.HasPrefix(arg, "--"):
			flags = append(flags, arg)
		case cmd != root:
			inputs = append(inputs, arg)
		default:
			k := slices.IndexFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == arg })
			if k < 0 || root.Commands()[k].DisableFlagParsing {
				return args // help, completion, a mistake, or a command that parses its own
			}
			cmd, flags = root.Commands()[k], slices.Insert(flags, 0, arg)
		}
	}
	return slices.Concat(flags, []string{"--"}, inputs)
}

// lookup returns the flag that is spelled --name or -n, or nil.
func lookup(spelling string, sets ...*pflag.FlagSet) *pflag.Flag {
	for _, set := range sets {
		var flag *pflag.Flag
		if name, long := strings.CutPrefix(spelling, "--"); long {
			flag = set.Lookup(name)
		} else if len(spelling) == 2 && spelling[0] == '-' {
			flag = set.ShorthandLookup(spelling[1:])
		}
		if flag != nil {
			return flag
		}
	}
	return nil
}
