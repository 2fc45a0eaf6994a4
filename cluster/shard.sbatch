#!/usr/bin/env bash
#SBATCH --job-name=shipmentsim
#SBATCH --array=0-15
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --output=shipmentsim-%A-%a.log
#
# Runs one shard of a ShipmentSim job in each task of a Slurm array. Options before the script's name override those above:
#
#   sbatch --array=0-63 --cpus-per-task=8 shard.sbatch simulate example.toml --lots 1e12 --out shards
#   shipmentsim merge shards --report out
#
# After a timeout or a failed node, submit the whole array again. Work that is done is skipped.
# To repeat one shard alone, submit with --array=0 and add its --shard I/N to the command.
# Set SHIPMENTSIM to the tool's path if it is not on the PATH of the compute nodes.
set -euo pipefail
place=(--shard auto)
for word in "$@"; do
  case $word in --shard | --shard=*) place=() ;; esac
done
exec "${SHIPMENTSIM:-shipmentsim}" "$@" "${place[@]}"
