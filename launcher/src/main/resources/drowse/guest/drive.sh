# shellcheck shell=sh
# The helper's verbs that reset the drive or take it from its driver, on any platform.

# Sets $controller to its sysfs folder, and $state.
find_controller() {
  for controller in "$DROWSE_DEVICE"/nvme/nvme*; do
    read -r state 2>/dev/null <"$controller/state"
    return
  done
}

# Succeeds once there is nothing more to wait for, and leaves $state "live" if all went well.
has_settled() {
  state=gone
  if find_controller; then
    [ "$state" = dead ] || { [ "$state" = live ] && [ -e "/dev/${controller##*/}n1" ]; }
  else
    # A rescan's probe may be yet to start; after the other verbs it has failed.
    [ "$1" != rescan ]
  fi
}

await_drive() {
  within 60000 has_settled "$1" || [ "$state" != live ] || state="live, with no namespace"
  [ "$state" = live ] || fail "$*: the drive did not come back; its controller is $state"
  # The generic device follows the partition scan, whose reads would otherwise land in the script.
  within 2000 test -e "/dev/ng${controller##*/nvme}n1" || true
}

# Writes $2 to the file $3; $1 says what for.
put() {
  refusal=$({ echo "$2" >"$3"; } 2>&1) || fail "$1: the kernel refused: ${refusal##*: } ($3)"
}

# QEMU's own port never says that its link is up, so Linux calls a bus reset failed once it is done.
reset_function() {
  refusal=$({ echo 1 >"$DROWSE_DEVICE/reset"; } 2>&1) && return
  case $1:${DROWSE_PORT##*/}:$refusal in
    bus:0000:*'Inappropriate ioctl'*) ;;
    *) fail "reset $1: the kernel refused: ${refusal##*: }" ;;
  esac
}

reset_drive() {
  case $#:${1:-} in
    1:controller)
      find_controller || fail "reset controller: no driver has the drive"
      put "reset $1" 1 "$controller/reset_controller"
      ;;
    1:flr | 1:bus | 1:pm)
      read -r methods <"$DROWSE_DEVICE/reset_method"
      put "reset $1" "$1" "$DROWSE_DEVICE/reset_method"
      reset_function "$1"
      echo "$methods" >"$DROWSE_DEVICE/reset_method"
      ;;
    *) usage "reset controller|flr|bus|pm" ;;
  esac
  [ ! -e "$DROWSE_DEVICE/driver" ] || await_drive reset "$1"
}

# Points $DROWSE_DEVICE at the drive with the number $1.
choose_drive() {
  case $1 in
    0) ;;
    [1-3]) eval "DROWSE_DEVICE=\${DROWSE_DEVICE$1:-}" ;;
    *) DROWSE_DEVICE= ;;
  esac
  [ -n "${DROWSE_DEVICE:-}" ] || usage "VERB --drive N: there is no drive '$1'"
}

drive_verb() {
  [ -n "${DROWSE_DEVICE:-}" ] || fail "$1: the drive was not on the bus when the guest booted"
  [ "$1" = reset ] || [ $# = 1 ] || usage "$1"
  case $1 in
    reset) shift && reset_drive "$@" ;;
    unbind) put unbind "${DROWSE_DEVICE##*/}" /sys/bus/pci/drivers/nvme/unbind ;;
    bind) put bind "${DROWSE_DEVICE##*/}" /sys/bus/pci/drivers/nvme/bind && await_drive bind ;;
    rebind) drive_verb unbind && drive_verb bind ;;
    rescan)
      [ ! -e "$DROWSE_DEVICE" ] || put rescan 1 "$DROWSE_DEVICE/remove"
      put rescan 1 /sys/bus/pci/rescan
      [ -e "$DROWSE_DEVICE" ] || fail "rescan: the drive is not on the bus"
      await_drive rescan
      ;;
  esac
}
