# ready.sh PORT: whether it answers and, if it is a replica, has caught up. A rollout waits for that before it takes the next pod.
set -eu
. /etc/pawl/scripts/common.sh

[ "$(ask 127.0.0.1 "$1" ping)" = PONG ]
! ask 127.0.0.1 "$1" info replication | grep -q '^master_link_status:down'
