#!/bin/sh
# Hibernation saves memory on the drive before its power goes, and sets the drive up again after.
# cache-loss: all
# memory: 384M
# profile: host-buffers.toml
set -e
grep -qs disk /sys/power/state || drowse skip "the kernel lacks CONFIG_HIBERNATION"
mkswap /dev/nvme0n1 >/dev/null
swapon /dev/nvme0n1
head -c 65536 /dev/urandom >kept
sum=$(md5sum kept)

echo 2000 >/sys/class/nvme/nvme0/power/pm_qos_latency_tolerance_us
for switch in "$DROWSE_DEVICE"/link/*aspm; do
  echo 0 >"$switch"
done
setpci -s "${DROWSE_DEVICE##*/}" ECAP_LTR+4.l=10021001

# The kernel that boots to resume takes the time from the RTC, which stays a day behind.
date -s "@$(($(date +%s) + 86400))" >/dev/null
drowse mark awake
drowse suspend disk 1
drowse check "a file in memory" "$(md5sum kept)" is "$sum"
drowse expect events 'suspend disk' 'shutdown complete' 'power off S4' 'power on S4' \
  'controller ready' 'resume disk' --since awake
drowse expect power-cycles is 1 --since awake
drowse expect unsafe-shutdowns is 0

drowse mark resumed
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect reads at-least 1 --since resumed
drowse expect apst is on
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms
drowse expect host-memory is 8M
stamp=$(nvme get-feature /dev/nvme0 -f 0x0e -H | sed -n 's/.*timestamp is : \([0-9]*\).*/\1/p')
gap=$((stamp / 1000 - $(date +%s)))
drowse check "seconds between timestamp and clock" "${gap#-}" under 3600
drowse expect aspm is off
drowse check "the LTR limit" "$(setpci -s "${DROWSE_DEVICE##*/}" ECAP_LTR+4.l)" is 10021001
