#!/usr/bin/env bash
# A single-node Slurm on loopback, for testing `magic-dr submit`. Needs root on Debian.
#
#   scripts/slurm.sh install
#   scripts/slurm.sh start DIR    then export SLURM_CONF=DIR/slurm.conf
#   scripts/slurm.sh stop DIR
set -euo pipefail

install() {
    command -v slurmctld slurmd sbatch munged | wc -l | grep -qx 4 && return
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        slurmctld slurmd slurm-client munge
}

configure() {
    local host
    host=$(hostname -s)
    echo "CgroupPlugin=cgroup/v1" >"$dir/cgroup.conf"
    cat >"$dir/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$dir/munge.sock
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ReturnToService=2
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=$host Default=YES State=UP
CONF
}

wait_for() {
    for _ in $(seq 150); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.2
    done
    tail "$dir"/*.log >&2
    echo "Slurm did not start" >&2
    exit 1
}

node_is_idle() {
    [ "$(sinfo --noheader --format=%t)" = idle ]
}

daemon() {
    "$@" >"$dir/$1.log" 2>&1 &
    echo $! >>"$dir/daemons"
}

start() {
    # The daemons listen on the address of the host's name.
    if ! getent ahostsv4 "$(hostname -s)" | head -n 1 | grep -q '^127\.'; then
        echo "$(hostname -s) does not resolve to loopback, so Slurm would listen on the network" >&2
        exit 1
    fi
    mkdir -p "$dir/state" "$dir/spool"
    configure
    (umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
    export SLURM_CONF="$dir/slurm.conf"
    daemon munged -F -f --key-file="$dir/munge.key" --socket="$dir/munge.sock" \
        --pid-file="$dir/munged.pid" --seed-file="$dir/munge.seed"
    wait_for test -S "$dir/munge.sock"
    daemon slurmctld -D
    daemon slurmd -D
    wait_for node_is_idle
}

stop() {
    [ -f "$dir/daemons" ] || return 0
    SLURM_CONF="$dir/slurm.conf" timeout 5 scancel --user="$(id -un)" 2>/dev/null || true
    tac "$dir/daemons" | while read -r pid; do
        kill "$pid" 2>/dev/null && timeout 3 tail --pid="$pid" -s 0.1 -f /dev/null || true
    done
    rm "$dir/daemons"
}

case "${1:-} $#" in
"install 1") install ;;
"start 2" | "stop 2")
    dir=$(realpath -m "$2")
    "$1"
    ;;
*)
    echo "usage: $0 install | start DIR | stop DIR" >&2
    exit 2
    ;;
esac
