#!/bin/sh
# What a user would try first on the default drive. Run by RunIT, in a shared folder.
set -e
pci=/sys/bus/pci/devices/0000:01:00.0

shows() {
  output=$1
  shift
  for pattern; do
    drowse check output "$output" matches "$pattern"
  done
}

first_block() {
  dd if=/dev/nvme0n1 bs=4k count=1 iflag=direct 2>/dev/null | md5sum
}

drowse check processors "$(nproc)" is 2
drowse check "RAM in KiB" "$(awk '/MemTotal/ { print $2 }' /proc/meminfo)" over 3500000

drowse expect power-state is 4 --within 60s
drowse expect settled is yes --within 10s
fio --name=wake --filename=/dev/nvme0n1 --direct=1 --size=4k --output-format=terse >wake.log
drowse check "read latency in us, from PS4" "$(cut -d ';' -f 39 wake.log)" at-least 12000
drowse expect events 'state PS3 PS4 apst' 'state PS4 PS0 io'

shows "$(nvme id-ctrl /dev/nvme0)" 'mn +: Drowse laptop' 'apsta +: 0x1' \
  'ps +4 : mp:0.0050W non-operational enlat:8000 exlat:12000'
shows "$(nvme smart-log /dev/nvme0)" 'critical_warning\s+: 0' 'power_cycles\s+: 1'
shows "$(nvme get-feature /dev/nvme0 -f 0x0c -H)" 'APSTE\): Enabled' 'ITPT\): 2000 ms'
shows "$(smartctl -a /dev/nvme0)" 'result: PASSED' '0 \+ +6.50W' 'No Errors Logged'
shows "$(lspci -vv -s 01:00.0)" 'Non-Volatile memory' 'Status: D0 NoSoftRst\+' 'FLReset\+' \
  'ASPM L0s( L1)? Enabled' 'MSI-X: Enable\+' 'L1 PM Substates'
drowse check "errors from lspci" "$(lspci -vv -s 01:00.0 2>&1 >/dev/null | wc -l)" is 0
nvme set-feature /dev/nvme0 -f 2 -V 1
drowse expect events 'set-feature power-management 0x1 ok' 'state * PS1 host'

fio --name=verify --filename=/dev/nvme0n1 --direct=1 --ioengine=libaio --iodepth=16 --rw=randwrite \
  --bsrange=4k-512k --size=16M --numjobs=2 --offset_increment=16M --cpus_allowed=0,1 \
  --cpus_allowed_policy=split --verify=crc32c --verify_state_save=0 --output=fio.log
drowse expect bytes-written at-least 30M
data=$(first_block)

drowse mark resets
nvme reset /dev/nvme0
drowse check "data after a reset" "$(first_block)" is "$data"
echo flr >$pci/reset_method
echo 1 >$pci/reset
drowse check "data after FLR" "$(first_block)" is "$data"
echo "${pci##*/}" >/sys/bus/pci/drivers/nvme/unbind
echo "${pci##*/}" >/sys/bus/pci/drivers/nvme/bind
drowse wait test -e /dev/nvme0n1
drowse check "data after a rebind" "$(first_block)" is "$data"
drowse expect events 'reset controller' 'controller ready' 'reset flr' 'controller ready' \
  'shutdown complete' 'controller ready' --since resets

drowse expect rule-breaks is 0
drowse expect-no-log 'nvme.*(timeout|failed|error)'
