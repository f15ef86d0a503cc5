#!/bin/sh
# AMD laptops: firmware cuts the slot's power in s2idle, and the queues are lost.
# platform: laptop,s2idle-cuts-power
# append: nvme_core.admin_timeout=4
set -e
drowse mark awake
drowse suspend s2idle 0.1
drowse expect events 'set-feature power-management 0x4 ok' 'lps0 entry' 'power off firmware' \
  'lps0 exit' 'power on firmware' --since awake
drowse expect unsafe-shutdowns is 1
drowse expect-log 'QID 0 timeout, reset controller' --within 30s
