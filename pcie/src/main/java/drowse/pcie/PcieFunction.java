package drowse.pcie;

import java.util.Optional;

/**
 * One PCI Express function, as a transport sees it. One thread makes every call, and none blocks.
 * The transport checks that each access lies inside config space or the BAR.
 */
public interface PcieFunction {
  int CONFIG_SPACE_SIZE = 4096;

  /** What {@link #poll} returns when only the host can give the function work. */
  long NOTHING_DUE = Long.MAX_VALUE;

  /** The size in bytes of BAR 0 to 5; zero if it is absent or the upper half of a 64-bit BAR. */
  long barSize(int bar);

  /** The part of a BAR that the host may map, and so write without telling the function. */
  Optional<SharedWindow> sharedWindow();

  int msixVectorCount();

  /** Plugs the function into a host. The ports stay valid until {@link #detach}. */
  void attach(HostPorts host);

  void detach();

  void readConfig(int offset, byte[] into);

  void writeConfig(int offset, byte[] data);

  void readBar(int bar, long offset, byte[] into);

  void writeBar(int bar, long offset, byte[] data);

  /** For how many nanoseconds the answer to the last access is yet to be held up by a link. */
  default long stallNanos() {
    return 0;
  }

  /** A conventional reset, as the host's reset line gives. */
  void reset();

  /**
   * Does the work that is due. Call it after every access and again within the time it returns.
   *
   * @return nanoseconds until the next call is wanted: zero for at once, or {@link #NOTHING_DUE}
   */
  long poll();
}
