#!/bin/sh
# Ten minutes with a read in each cost under 10 mW on average.
drowse ctl advance 5s
drowse mark idle
for _ in 1 2 3 4 5 6 7 8 9 10; do
  dd if=/dev/nvme0n1 of=/dev/null bs=4k count=1 iflag=direct 2>/dev/null
  drowse ctl advance 1min
done
drowse expect reads is 10 --since idle
drowse expect entries PS4 is 10 --since idle
drowse expect average-power under 10mW --since idle
