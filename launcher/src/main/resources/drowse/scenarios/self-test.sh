#!/bin/sh
# A self-test keeps the drive awake until it ends, and only an extended one outlasts a reset.
set -e
newest_result() {
  nvme get-log /dev/nvme0 -i 6 -l 564 -b | od -An -tx1 -j 4 -N 1 | tr -d ' '
}

drowse ctl advance 5s
drowse mark asleep
nvme device-self-test /dev/nvme0 -s 2
drowse ctl advance 1min
drowse expect power-state is 0
drowse reset controller
drowse ctl advance 10min
drowse expect events 'self-test extended started' 'state PS4 PS0 self-test' 'reset controller' \
  'self-test extended passed' 'state PS3 PS4 apst' --since asleep
drowse check "the newest result in log 06h" "$(newest_result)" is 20

nvme device-self-test /dev/nvme0 -s 1
drowse reset controller
drowse check "the newest result in log 06h" "$(newest_result)" is 12
