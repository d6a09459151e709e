# Sourced by the other scripts. SENTINELS lists the hosts of all pods, and is unset where Redis runs alone.
self=$POD_NAME.pawl-redis

# In the environment and in files, never on a command line.
REDISCLI_AUTH=$(tr -d '\r\n' </etc/pawl/redis/password)
export REDISCLI_AUTH
[ -n "$REDISCLI_AUTH" ] || { echo "The password in the Secret pawl-redis is empty." >&2; exit 1; }

# As \xNN, so that no character of it means anything to Redis's parser.
password=\"$(printf %s "$REDISCLI_AUTH" | od -An -v -tx1 | tr -d ' \n' | sed 's/../\\x&/g')\"

# ask HOST PORT COMMAND...: prints the reply, or fails.
ask() {
  host=$1 port=$2
  shift 2
  reply=$(timeout 2 redis-cli -e -h "$host" -p "$port" "$@" 2>/dev/null) && printf '%s\n' "$reply"
}

# The master, as another pod's Sentinel knows it. Else as this pod's last knew it; else the first pod, in a new cluster.
master() {
  for peer in $SENTINELS; do
    if [ "$peer" != "$self" ] && ask "$peer" 26379 sentinel get-master-addr-by-name pawl | sed -n 1p | grep .; then
      return
    fi
  done
  sed -n 's/^sentinel monitor pawl \([^ ]*\) .*/\1/p' /data/sentinel.conf 2>/dev/null | grep . || echo "${SENTINELS%% *}"
}
