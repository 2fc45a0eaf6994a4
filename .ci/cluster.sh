#!/usr/bin/env bash
# Checks that one process, a Slurm array, srun and mpirun all give the same bytes.
# Run it as root under "unshare --net": its Slurm then has nothing but a private loopback to listen on.
set -euo pipefail
root=$PWD
mkdir -p "$1"/{state,spool} && cd "$1"

# Slurm's address look-ups fail unless the machine has some address besides 127.0.0.1.
ip link set lo up
ip address add 127.0.0.2/8 dev lo

node=$(hostname -s)
export SLURM_CONF=$PWD/slurm.conf
printf '%s\n' >"$SLURM_CONF" \
  ClusterName=ci "SlurmctldHost=$node(127.0.0.1)" CommunicationParameters=NoCtldInAddrAny,NoInAddrAny \
  "AuthInfo=socket=$PWD/munge.socket" "StateSaveLocation=$PWD/state" "SlurmdSpoolDir=$PWD/spool" \
  "SlurmctldPidFile=$PWD/controller.pid" "SlurmdPidFile=$PWD/node.pid" \
  ProctrackType=proctrack/linuxproc SelectType=select/cons_tres SelectTypeParameters=CR_CPU \
  "NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc)" "PartitionName=all Nodes=ALL Default=YES"

await() {
  for _ in $(seq 120); do
    if "$@" 2>/dev/null; then return; fi
    sleep 0.5
  done
  tail ./*.log
  return 1
}
is_idle() { [ "$(sinfo --noheader --format %t)" = idle ]; }

trap 'jobs -p | xargs -r kill; wait' EXIT
mungekey --create --keyfile "$PWD/munge.key"
munged --foreground --socket "$PWD/munge.socket" --key-file "$PWD/munge.key" --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed" >munge.log 2>&1 &
await test -S munge.socket
slurmctld -D -c >controller.log 2>&1 &
await sinfo >/dev/null
slurmd -D >node.log 2>&1 &
await is_idle

check() {
  local name=$1
  shift
  shipmentsim "$@" --format json >"$name.json"
  timeout 200 sbatch --wait --array=1,3,5 "$root/cluster/shard.sbatch" "$@" --out "$name-array"
  rm "$name-array/shard-1-of-3.shard"
  timeout 200 sbatch --wait --array=0 "$root/cluster/shard.sbatch" "$@" --out "$name-array" --shard 1/3
  timeout 200 srun --ntasks 2 --overcommit shipmentsim "$@" --shard auto --out "$name-srun"
  timeout 200 mpirun --allow-run-as-root --oversubscribe --mca oob_tcp_if_include lo --bind-to none -n 2 \
    shipmentsim "$@" --shard auto --out "$name-mpirun"
  for way in array srun mpirun; do
    [ -f "$name-$way/shard-1-of-$([ $way = array ] && echo 3 || echo 2).shard" ]
    shipmentsim merge "$name-$way" --format json | cmp - "$name.json"
    echo "ok $name by $way"
  done
}
check simulate simulate "$root/validation/scenarios/example-1.toml" --lots 5e6
check sweep sweep "$root/validation/scenarios/example-1.toml" --vary defects.max=0.1:0.5:9
