#!/usr/bin/env bash
# A cluster to break: Redis, three silos, two edges and two BIRD neighbors, each in a network namespace. See docs/cluster.md.
#
#   left (BIRD) ── west (edge) ══ fabric ══ east (edge) ── right (BIRD)
#                                   ║
#                     silo1, silo2, silo3, redis
set -euo pipefail

readonly usage="Usage: $0 [COMMAND]
  up                 start everything (the default)
  down               stop everything, and remove it
  ping [OPTION...]   ping from left to right, through both edges
  changes            count the changes of neighbor state that each BIRD has logged
  pawl ARGUMENT...   run a pawl command against a silo that answers, such as: pawl show cluster
  kill|stop|freeze|thaw|start PART    SIGKILL, SIGTERM, SIGSTOP, SIGCONT, or start it again
  cut|mend PART      take it off the fabric, or put it back
PART is silo1, silo2, silo3, west, east or redis. PAWL_EXECUTABLE names the pawl to run, and PAWL_DEMO the working folder."

repository=$(cd "$(dirname "$0")/.." && pwd)
readonly repository work=${PAWL_DEMO:-/run/pawl-demo} pawl=${PAWL_EXECUTABLE:-$repository/artifacts/pawl/pawl}
readonly spaces=${work##*/} members=(redis silo1 silo2 silo3 west east)
declare -rA addresses=([redis]=10.0.9.20 [silo1]=10.0.9.11 [silo2]=10.0.9.12 [silo3]=10.0.9.13 [west]=10.0.9.1 [east]=10.0.9.2)

die() {
  echo "$1" >&2
  exit "${2:-1}"
}

inside() { ip netns exec "$spaces-$1" "${@:2}"; }

pids() { ip netns pids "$spaces-$1"; }

await() {
  local deadline=$((SECONDS + 90))
  until "${@:2}" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || die "Gave up waiting for $1. The logs are in $work."
    sleep 0.3
  done
}

start() {
  local command folders=(--certs "$work/certs" --state "$work/$1")
  has_ended "$1" || die "$1 is running."
  case $1 in
    redis) command=(redis-server --bind "${addresses[redis]}" --protected-mode no --dir "$work" --appendonly yes --appendfsync always) ;;
    silo?) command=("$pawl" silo "${folders[@]}" --redis "${addresses[redis]}:6379" --address "${addresses[$1]}") ;;
    west | east) command=("$pawl" edge "${folders[@]}" --name "$1" --silo 10.0.9.11 --silo 10.0.9.12 --silo 10.0.9.13) ;;
    *) command=(bird -f -c "$work/$1.conf" -s "$work/$1.ctl") ;;
  esac
  inside "$1" setsid --fork env --default-signal "${command[@]}" </dev/null >>"$work/$1.log" 2>&1
}

signal() {
  local running
  mapfile -t running < <(pids "$1")
  ((${#running[@]})) || die "$1 is not running."
  kill "-$2" "${running[@]}"
  [[ $2 == STOP || $2 == CONT ]] || await "$1 to end" has_ended "$1"
}

has_ended() { [[ -z $(pids "$1") ]]; }

manage() {
  local silo
  for silo in silo1 silo2 silo3; do
    if timeout 4 "$pawl" show cluster --state "$work/$silo" >/dev/null 2>&1; then
      "$pawl" "$@" --state "$work/$silo"
      return
    fi
  done
  echo "No silo answers." >&2
  return 1
}

is_whole() { (($(manage show cluster | grep -c '^silo .* active ') == 3)); }

ping_across() { inside left ping -n -I 10.255.0.2 "$@" 10.255.0.3; }

lay_out() {
  local part
  for part in fabric "${members[@]}" left right; do
    ip netns add "$spaces-$part"
    inside "$part" ip link set lo up
    inside "$part" sh -c 'cd /proc/sys/net/ipv4; echo 1 >ip_forward; echo 0 >conf/all/rp_filter; echo 0 >conf/default/rp_filter'
  done
  inside fabric ip link add lan up type bridge
  for part in "${members[@]}"; do
    inside fabric ip link add "$part" up master lan type veth peer name fabric netns "$spaces-$part"
    inside "$part" ip address add "${addresses[$part]}/24" dev fabric
    inside "$part" ip link set fabric up
  done
}

# add_neighbor NAME EDGE NUMBER
add_neighbor() {
  inside "$2" ip link add eth0 up type veth peer name eth0 netns "$spaces-$1"
  inside "$2" ip address add "10.0.$3.1/24" dev eth0
  inside "$1" ip address add "10.0.$3.2/24" dev eth0
  inside "$1" ip address add "10.255.0.$3/32" dev lo
  inside "$1" ip link set eth0 up
  cat >"$work/$1.conf" <<CONFIGURATION
log stderr all;
router id 10.255.0.$3;
protocol device { }
protocol kernel { ipv4 { export all; }; }
protocol ospf v2 {
  debug { events };
  area 0 {
    interface "lo" { stub; };
    interface "eth0" {
      type ptp; hello 1; dead 4;
      authentication cryptographic;
      password "$(<"$work/links.key")" { id 1; algorithm hmac sha256; };
    };
  };
}
CONFIGURATION
  start "$1"
}

up() {
  local program part
  for program in ip ping bird redis-server; do
    command -v "$program" >/dev/null || die "$program is missing. On Debian: apt-get install iproute2 iputils-ping bird2 redis-server"
  done
  [[ ! -e $work ]] || die "$work exists. Run: $0 down"
  [[ -x $pawl ]] || dotnet publish "$repository/src/Cli" -c Release -o "${pawl%/*}" -v quiet
  mkdir -m 700 "$work"
  touch "$work/.pawl-demo"
  "$pawl" certs "$work/certs" --edge west east >/dev/null
  "$pawl" keys generate --out "$work/links.key" >/dev/null
  cat >"$work/router.yaml" <<CONFIGURATION
router-id: 10.255.0.1
name: demo
key-chains:
  links: [{id: 1, algorithm: hmac-sha-256, secret-file: links.key}]
authentication: {mode: cryptographic, key-chain: links}
edges:
  west: {fabric-address: ${addresses[west]}}
  east: {fabric-address: ${addresses[east]}}
areas:
  0:
    interfaces:
      west/eth0: {type: point-to-point, hello-interval: 1}
      east/eth0: {type: point-to-point, hello-interval: 1}
CONFIGURATION
  lay_out
  add_neighbor left west 2
  add_neighbor right east 3
  for part in "${members[@]}"; do start "$part"; done
  await "the silos" is_whole
  manage apply "$work/router.yaml" >/dev/null
  await "a ping from left to right" ping_across -c1 -W1
  manage show cluster
  printf '\nIt is running, with its logs in %s.\n\n%s\n' "$work" "$usage"
}

down() {
  local part
  for part in left right "${members[@]}" fabric; do
    [[ -e /run/netns/$spaces-$part ]] || continue
    has_ended "$part" || signal "$part" KILL
    ip netns delete "$spaces-$part"
  done
  rm -r "$work"
}

action=${1:-up}
[[ $action != help && $action != --help ]] || exec echo "$usage"
((EUID == 0)) || die "It makes network namespaces, so run it as root."
[[ $action == up || -e $work/.pawl-demo ]] || die "No cluster is running in $work. Run: $0 up"
if [[ $action =~ ^(kill|stop|freeze|thaw|start|cut|mend)$ ]]; then
  [[ -n ${2:-} && -n ${addresses[$2]:-} ]] || die "$usage" 2
fi
case $action in
  up | down) "$action" ;;
  ping) ping_across "${@:2}" ;;
  changes) (cd "$work" && grep -c 'Neighbor .* changed state' left.log right.log) ;;
  pawl) manage "${@:2}" ;;
  kill) signal "$2" KILL ;;
  stop) signal "$2" TERM ;;
  freeze) signal "$2" STOP ;;
  thaw) signal "$2" CONT ;;
  start) start "$2" ;;
  cut) inside fabric ip link set "$2" nomaster ;;
  mend) inside fabric ip link set "$2" master lan ;;
  *) die "$usage" 2 ;;
esac
