#!/bin/sh
# A measurement with a stop timer counts down and stops by itself.
set -e
nvme set-feature /dev/nvme0 -f 0x25 -V $((10 << 16 | 1))
drowse expect measurement-minutes-left is 10

drowse ctl advance 4min
drowse expect measurement is running
drowse expect measurement-minutes-left is 6

drowse ctl advance 10min
drowse expect measurement is stopped
drowse expect measurement-minutes-left is 0
drowse check "intervals in log 25h" \
  "$(nvme get-log /dev/nvme0 -i 0x25 -l 64 -b | od -An -tu4 -j 8 -N 4)" matches '^ *600$'
