# Starts Redis, as durable as the silos demand. Beside Sentinels, it first finds out whether it is a replica.
set -eu
umask 077
. /etc/pawl/scripts/common.sh

others_have_data() {
  for peer in $SENTINELS; do
    if [ "$peer" != "$self" ] && ask "$peer" 6379 dbsize | grep -q '^[1-9]'; then return; fi
  done
  return 1
}

cat >/run/pawl/redis.conf <<END
dir /data
appendonly yes
appendfsync always
maxmemory-policy noeviction
save ""
requirepass $password
END

if [ -n "${SENTINELS:-}" ]; then
  # A master that came back on an empty volume would empty its replicas too.
  while leader=$(master) && [ "$leader" = "$self" ] && [ ! -e /data/appendonlydir ] && others_have_data; do
    echo "This pod was the master and has lost its data. Waiting for a replica to take over."
    sleep 2
  done

  printf '%s\n' "masterauth $password" "replica-announce-ip $self" "repl-diskless-sync-delay 0" >>/run/pawl/redis.conf
  [ "$leader" = "$self" ] || echo "replicaof $leader 6379" >>/run/pawl/redis.conf
fi

exec redis-server /run/pawl/redis.conf
