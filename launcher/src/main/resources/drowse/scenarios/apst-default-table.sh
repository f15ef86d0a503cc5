#!/bin/sh
# The kernel programs APST by itself, and the idle drive steps down to its deepest state.
drowse expect apst is on
drowse expect apst-table is PS0:PS3:100ms,PS1:PS3:100ms,PS2:PS3:100ms,PS3:PS4:2000ms

drowse mark read
dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
drowse expect reads is 1 --since read
drowse ctl advance 3s
drowse expect events 'state PS0 PS3 apst' 'state PS3 PS4 apst' --since read
