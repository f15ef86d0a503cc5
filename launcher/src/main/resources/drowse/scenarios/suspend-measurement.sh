#!/bin/sh
# A measurement runs on through s2idle, and has a gap after S3.
set -e
nvme set-feature /dev/nvme0 -f 0x25 -V 1

drowse suspend s2idle 1
drowse ctl advance 1s
drowse expect measurement-count at-least 2
drowse expect measurement-contiguous is yes

drowse mark awake
drowse suspend deep 1
drowse expect events 'power on S3' 'controller ready' --since awake --within 30s
drowse ctl advance 2s
drowse expect measurement-contiguous is no
drowse expect measurement is running
drowse expect measurement-generation is 1
