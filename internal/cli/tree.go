package cli

import "github.com/spf13/cobra"

// Commands returns the tree of commands, from which a release's man pages and
// shell completions are made.
func Commands() *cobra.Command { return newRoot(new(int)) }
