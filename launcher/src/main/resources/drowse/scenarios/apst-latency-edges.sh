#!/bin/sh
# Each latency limit and tolerance admits a state that is on its edge, and none that is past it.
# profile: latency-edges.toml
set -e
qos=/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
cd /sys/module/nvme_core/parameters

# The driver writes a table only when the limit changes.
with_limit() {
  echo 0 >$qos
  echo "$1" >$qos
  drowse check "the APST table under a limit of $1 us" "$(drowse ctl get apst-table)" is "$2"
}

usual=PS0:PS1:100ms,PS1:PS3:2000ms,PS2:PS3:2000ms
drowse expect apst-table is $usual
drowse check "the default limit" "$(cat $qos)" is 100000

with_limit 1 none
with_limit 9999 none
with_limit 10000 PS0:PS1:100ms
with_limit 10001 PS0:PS1:100ms,PS1:PS2:2000ms
with_limit 99999 PS0:PS1:100ms,PS1:PS2:2000ms
with_limit 100000 $usual
with_limit any $usual

# The limit is on the exit latency alone; the tolerances are on entry plus exit.
echo 100001 >apst_secondary_latency_tol_us
with_limit 100000 PS0:PS1:100ms,PS1:PS4:2000ms,PS2:PS4:2000ms,PS3:PS4:2000ms
deepest=PS0:PS1:100ms,PS1:PS5:2000ms,PS2:PS5:2000ms,PS3:PS5:2000ms,PS4:PS5:2000ms
for limit in 100001 any auto; do
  with_limit $limit $deepest
done
echo 99999 >apst_secondary_latency_tol_us
with_limit any PS0:PS1:100ms,PS1:PS2:2000ms
echo 14999 >apst_primary_latency_tol_us
with_limit any PS0:PS2:2000ms,PS1:PS2:2000ms
echo 15001 >apst_primary_latency_tol_us
with_limit any PS0:PS2:100ms,PS1:PS2:100ms

echo 15000 >apst_primary_latency_tol_us
echo 70 >apst_primary_timeout_ms
echo 900 >apst_secondary_timeout_ms
with_limit any PS0:PS1:70ms,PS1:PS2:900ms
echo 0 >apst_secondary_timeout_ms
with_limit any PS0:PS1:70ms

# With no primary time-out, every state is used after 50 times its latency, rounded up.
echo 0 >apst_primary_timeout_ms
with_limit any \
  PS0:PS1:750ms,PS1:PS2:751ms,PS2:PS3:5000ms,PS3:PS4:5001ms,PS4:PS5:5001ms,PS5:PS6:16777215ms
