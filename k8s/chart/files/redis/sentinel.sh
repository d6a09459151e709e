# Starts a Sentinel. Its file is on the volume, so that the pods still know their master after all have been down at once.
set -eu
umask 077
. /etc/pawl/scripts/common.sh

if [ -s /data/sentinel.conf ]; then
  grep -Ev '^(user |requirepass |sentinel auth-pass )' /data/sentinel.conf >/data/sentinel.new
else
  cat >/data/sentinel.new <<END
dir /data
sentinel resolve-hostnames yes
sentinel announce-hostnames yes
sentinel announce-ip $self
sentinel monitor pawl $(master) 6379 2
sentinel down-after-milliseconds pawl 3000
sentinel failover-timeout pawl 10000
END
fi

printf '%s\n' "requirepass $password" "sentinel auth-pass pawl $password" >>/data/sentinel.new
mv /data/sentinel.new /data/sentinel.conf
exec redis-server /data/sentinel.conf --sentinel
