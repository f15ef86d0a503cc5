package drowse.launcher.qemu;

import com.google.gson.JsonObject;
import drowse.launcher.BadInputException;
import drowse.launcher.platform.Platform;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The QEMU arguments that attach a drive. */
public final class QemuArguments {
  /** The id of the root port that the drive sits behind; on the root bus there is no ASPM. */
  public static final String PORT = "drowse-port";

  /**
   * After 5 s without a reply, by default, QEMU gives the drive up; a busy host can take longer.
   */
  private static final Duration PATIENCE = Duration.ofDays(1);

  static final String ACPI_TABLE = "-acpitable";

  private static final int LONGEST_SOCKET_PATH = 107;

  private QemuArguments() {}

  /**
   * A q35 machine with {@code memory} of RAM (in QEMU's notation) and the drives at the sockets.
   */
  public static List<String> attach(Platform platform, List<Path> sockets, String memory) {
    List<String> arguments = new ArrayList<>(machine(memory));
    arguments.addAll(hardware(platform, sockets));
    return List.copyOf(arguments);
  }

  /** The drives that are served at the sockets, and all that their platform puts around them. */
  public static List<String> hardware(Platform platform, List<Path> sockets) {
    Path socket = sockets.getFirst();
    if (!platform.isLaptop()) {
      List<String> arguments = new ArrayList<>(behindRootPort(vfioUserDevice(socket, PORT)));
      for (int number = 1; number < sockets.size(); number++) {
        // In slots 11h and up, where init.sh looks, they move no other device.
        String port = "pcie-root-port,id=%s-%d,chassis=21%<d,addr=1%<d.0".formatted(PORT, number);
        arguments.addAll(List.of("-device", port));
        arguments.addAll(vfioUserDevice(sockets.get(number), PORT + "-" + number));
      }
      return arguments;
    }
    JsonObject carrier = device(socket, "pcie.0");
    carrier.addProperty("addr", "%02x.0".formatted(Platform.CARRIER_SLOT));
    // Config writes reach it through a memory BAR, and must have arrived before a wait begins.
    carrier.addProperty("x-no-posted-writes", true);
    // Linux lets a port sleep only if the firmware is from 2015 or later; SeaBIOS says 2014.
    return List.of(
        "-device",
        carrier.toString(),
        "-smbios",
        "type=0,date=01/01/2024",
        ACPI_TABLE,
        table(Platform.tableBeside(socket)));
  }

  /** The value of {@link #ACPI_TABLE} for a file that holds a table's body. */
  static String table(Path file) {
    if (file.toAbsolutePath().toString().contains(":")) {
      throw new BadInputException(
          "QEMU cannot read an ACPI table from a path with a colon: " + file.toAbsolutePath());
    }
    return "sig=SSDT,rev=2,oem_id=DROWSE,oem_table_id=BOARD,data=" + escaped(file);
  }

  /** A comma ends an option's value unless it is doubled. */
  static String escaped(Path path) {
    return path.toAbsolutePath().toString().replace(",", ",,");
  }

  /** The machine, with RAM that the drive's process can map. */
  static List<String> machine(String memory) {
    return List.of(
        "-M",
        "q35,memory-backend=drowse-ram",
        "-m",
        memory,
        "-object",
        "memory-backend-memfd,id=drowse-ram,size=" + memory + ",share=on");
  }

  /** QEMU's own root port, {@link #PORT}, and then the arguments of the device behind it. */
  public static List<String> behindRootPort(List<String> device) {
    return Stream.concat(
            Stream.of("-device", "pcie-root-port,id=" + PORT + ",chassis=1"), device.stream())
        .toList();
  }

  /** The drive that is served at {@code socket}, on this bus or on one of QEMU's choice. */
  static List<String> vfioUserDevice(Path socket, @Nullable String bus) {
    return List.of("-device", device(socket, bus).toString());
  }

  private static JsonObject device(Path socket, @Nullable String bus) {
    JsonObject address = new JsonObject();
    address.addProperty("type", "unix");
    address.addProperty(
        "path", (needsFolder(socket) ? socket : socket.toAbsolutePath()).toString());
    JsonObject device = new JsonObject();
    device.addProperty("driver", "vfio-user-pci");
    if (bus != null) {
      device.addProperty("bus", bus);
    }
    device.add("socket", address);
    device.addProperty("x-msg-timeout", PATIENCE.toMillis());
    return device;
  }

  /** Whether the socket's full path is too long for one, so that QEMU must start in our folder. */
  public static boolean needsFolder(Path socket) {
    return socket.toAbsolutePath().toString().getBytes(StandardCharsets.UTF_8).length
        > LONGEST_SOCKET_PATH;
  }
}
