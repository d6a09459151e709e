# shellcheck shell=bash disable=SC2034
# What the lab's scripts share.
#
#   client ── 203.0.113.0/24 ── BIRD ── 192.0.2.0/24 ──┬── node1, node2, node3
#    .2                        .1   .1                 │    .11    .12    .13
#                                                      └── control plane and DNS, .2
#
# The cluster is dual-stack, with IPv4 first. The two links are also 2001:db8:113::/64 and 2001:db8:2::/64, with the same last numbers.
#
# All of it lives in one namespace for processes, mounts and the network, whose first process is `pawl-lab-init`. The control plane
# and the bridge are in that network namespace. BIRD, the client and each node have one of their own.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
readonly repository parts=$repository/k8s/lab.d tools=$repository/artifacts/k8s-lab work=${PAWL_LAB:-/var/tmp/pawl-lab}
readonly nodes=(node1 node2 node3) bird_address=192.0.2.1 control_address=192.0.2.2 pool=198.51.100.1-198.51.100.254
readonly bird_address6=2001:db8:2::1 pool6=2001:db8:100::1-2001:db8:100::ffff

export PATH=$tools/debian/usr/bin:$tools/debian/usr/sbin:$tools/conda/bin:$PATH:/usr/sbin:/sbin
export KUBECONFIG=$work/admin.conf KUBECACHEDIR=$work/cache/kubectl
export HELM_CACHE_HOME=$work/cache/helm HELM_CONFIG_HOME=$work/cache/helm HELM_DATA_HOME=$work/cache/helm

die() {
  echo "$1" >&2
  exit "${2:-1}"
}

# await WHAT COMMAND...
await() {
  local deadline=$((SECONDS + 300))
  until "${@:2}" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || die "Gave up waiting for $1. The logs are in $work/logs."
    sleep 0.5
  done
}

# daemon NAME COMMAND...
daemon() { setsid --fork env --default-signal "${@:2}" </dev/null >>"$work/logs/$1.log" 2>&1; }

address_of() { echo "192.0.2.1${1#node}"; }

address6_of() { echo "2001:db8:2::1${1#node}"; }

pod_range_of() { echo "10.244.${1#node}.0/24"; }

pod_range6_of() { echo "fd00:244:${1#node}::/64"; }

# Without duplicate address detection, an IPv6 address can be used as soon as its link is up.
add_namespace() {
  ip netns add "$1"
  ip netns exec "$1" sysctl -q net.ipv6.conf.default.accept_dad=0
  ip -n "$1" link set lo up
}

# The process that `unshare --fork` started under the id in the file, if it still runs under this name.
# first_process FILE NAME
first_process() { [[ -s $1 ]] && pgrep --parent "$(<"$1")" --full "^$2"; }

# As the first process of a namespace: collects orphans for ever.
become_init() { exec -a "$1" bash -c 'while :; do sleep infinity & wait; done'; }
