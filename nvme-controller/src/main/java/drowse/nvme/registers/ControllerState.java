package drowse.nvme.registers;

/** The controller as CC and CSTS show it. */
public enum ControllerState {
  DISABLED,
  STARTING,
  READY,
  SHUTTING_DOWN,
  SHUT_DOWN,
  FATAL
}
