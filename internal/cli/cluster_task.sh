#!/bin/sh
# One task of "rooster cluster". All that varies arrives as arguments, so no name is ever read as shell text.
program=$1 workdir=$2 dir=$3 count=$4 input=$5 command=$6
shift 6
stem=$dir/shard-$SLURM_ARRAY_TASK_ID
exec 2>>"$stem.log"
cd -- "$workdir" || exit 2
exec "$program" "$command" --shard "$SLURM_ARRAY_TASK_ID/$count" --checkpoint "$stem.checkpoint" --output "$stem.json" \
	--threads "${SLURM_CPUS_ON_NODE:-1}" "$@" <"$input"
