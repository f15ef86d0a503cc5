package drowse.pcie;

/** The host's interrupt inputs. */
public interface Interrupts {
  void signalMsix(int vector);

  /** Sends a message that no vector of the host stands for, by writing a dword. */
  void sendMessage(long address, int data);

  /** Sets the level of the INTx line. */
  void setIntx(boolean asserted);
}
