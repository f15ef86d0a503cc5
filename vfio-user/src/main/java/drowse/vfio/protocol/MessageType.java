package drowse.vfio.protocol;

/** The numbers of the commands that the server implements. */
public final class MessageType {
  public static final int VERSION = 1;
  public static final int DMA_MAP = 2;
  public static final int DMA_UNMAP = 3;
  public static final int DEVICE_GET_INFO = 4;
  public static final int GET_REGION_INFO = 5;
  public static final int GET_IRQ_INFO = 7;
  public static final int SET_IRQS = 8;
  public static final int REGION_READ = 9;
  public static final int REGION_WRITE = 10;
  public static final int DMA_WRITE = 12;
  public static final int DEVICE_RESET = 13;
  public static final int REGION_WRITE_MULTI = 15;

  private MessageType() {}
}
