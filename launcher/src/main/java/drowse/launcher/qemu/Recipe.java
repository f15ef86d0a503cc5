package drowse.launcher.qemu;

import com.google.gson.JsonObject;
import drowse.launcher.host.Shell;
import drowse.launcher.platform.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** The ways to tell a user's own VM of a served drive. */
public enum Recipe {
  /** QEMU's arguments for a q35 machine, its memory, the port and the drive. */
  MACHINE,
  /** For a q35 machine that has its own shared memory. */
  PORT,
  /** The drive alone. */
  DEVICE,
  VIRTME_NG,
  LIBVIRT;

  /** Far from the chassis that libvirt and people count up from. */
  private static final int FIRST_CHASSIS = 64;

  private static final int CHASSIS_COUNT = 191;

  /** Text to paste, with no line end. Throws {@link BadInputException} if it cannot be said. */
  public String text(Platform platform, List<Path> sockets, long mebibytes) {
    String memory = mebibytes % 1024 == 0 ? mebibytes / 1024 + "G" : mebibytes + "M";
    return switch (this) {
      case MACHINE -> Shell.line(QemuArguments.attach(platform, sockets, memory));
      case PORT -> Shell.line(withPort(platform, sockets));
      case DEVICE ->
          Shell.line(
              platform.isLaptop()
                  ? withPort(platform, sockets)
                  : sockets.stream()
                      .flatMap(socket -> QemuArguments.vfioUserDevice(socket, null).stream())
                      .toList());
      // Its NUMA nodes are shared memory files, and it hands --qemu-opts to a shell.
      case VIRTME_NG ->
          Shell.line(
              List.of(
                  "--disable-microvm",
                  "--memory",
                  memory,
                  "--numa",
                  memory,
                  "--qemu-opts=-M q35 " + Shell.line(withPort(platform, sockets))));
      case LIBVIRT -> libvirt(withPort(platform, sockets));
    };
  }

  /** The port's chassis follows from the socket's path, so that two drives seldom want the same. */
  private static List<String> withPort(Platform platform, List<Path> sockets) {
    if (platform.isLaptop()) {
      return QemuArguments.hardware(platform, sockets);
    }
    long hash = sockets.getFirst().toAbsolutePath().toString().hashCode();
    return IntStream.range(0, sockets.size())
        .mapToObj(
            number ->
                withPort(
                    sockets.get(number),
                    FIRST_CHASSIS + Math.floorMod(hash + number, CHASSIS_COUNT)))
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> withPort(Path socket, int chassis) {
    String id = QemuArguments.PORT + chassis;
    // QEMU makes devices given as JSON last, so this one takes no address that another asks for.
    JsonObject port = new JsonObject();
    port.addProperty("driver", "pcie-root-port");
    port.addProperty("id", id);
    port.addProperty("bus", "pcie.0");
    port.addProperty("chassis", chassis);
    return Stream.concat(
            Stream.of("-device", port.toString()),
            QemuArguments.vfioUserDevice(socket, id).stream())
        .toList();
  }

  private static String libvirt(List<String> arguments) {
    return arguments.stream()
        .map(word -> "  <arg value='" + StringEscapeUtils.escapeXml10(word) + "'/>\n")
        .collect(
            Collectors.joining(
                "",
                """
            <memoryBacking><source type='memfd'/><access mode='shared'/></memoryBacking>
            <commandline xmlns='http://libvirt.org/schemas/domain/qemu/1.0'>
            """,
                "</commandline>"));
  }
}
