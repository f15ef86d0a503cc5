package drowse.launcher.twin;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A made-up drive, printed the way each version of each tool prints one. */
public enum Sample {
  /** nvme-cli before 0.4. */
  ID_CTRL_RAW,
  ID_CTRL_1,
  /** nvme-cli 2.13 with -H. */
  ID_CTRL_2,
  JSON_PACKED,
  JSON_SPLIT,
  SMARTCTL,
  SMARTCTL_JSON;

  static final String MODEL = "Example NV-7 Pro M.2 2280 1024GB";

  /** MP, flags, ENLAT, EXLAT, RRT, RRL, RWT, RWL, IDLP, its scale, ACTP, its scale, APW. */
  private static final List<List<Integer>> STATES =
      List.of(
          List.of(825, 0, 0, 10, 0, 0, 0, 0, 3100, 1, 710, 2, 2),
          List.of(410, 0, 30, 45, 1, 0, 2, 3, 29, 2, 380, 2, 2),
          List.of(620, 3, 2100, 7400, 2, 3, 1, 0, 450, 1, 0, 0, 0),
          List.of(33, 3, 1_176_000, 25_300, 3, 3, 3, 3, 0, 0, 0, 0, 0));

  private static final String HEADER =
      """
      NVME Identify Controller:
      vid       : 0x1e2f
      ssvid     : 0x1b4c
      sn        : EX0123456789       \s
      mn        : %-40s
      fr        : EX1.04b
      rab       : 2
      ieee      : 00a1b2
      mdts      : 6
      cntlid    : 0x12
      ver       : 0x10400
      rtd3r     : 0x186a0
      rtd3e     : 0x7a120
      oaes      : 0x300
      ctratt    : 0x2
      oacs      : 0x17
      lpa       : 0x6
      npss      : 3
      apsta     : 0x1
      wctemp    : 351
      cctemp    : 356
      hmpre     : 16384
      hmmin     : 2048
      tnvmcap   : 1,024,209,543,168
      hctma     : 0x1
      mntmt     : 303
      mxtmt     : 349
      nn        : 1
      oncs      : 0x55
      vwc       : 0x1
      sgls      : 0
      subnqn    :\s
      """
          .formatted(MODEL);

  private static final String JSON_HEADER =
      """
      {
        "vid":7727, "ssvid":6988,
        "sn":"EX0123456789        ",
        "mn":"%-40s",
        "fr":"EX1.04b ",
        "ieee":41394, "mdts":6, "cntlid":18, "ver":66560, "rtd3r":100000, "rtd3e":500000,
        "oaes":768, "ctratt":2, "oacs":23, "lpa":6, "npss":3, "apsta":1,
        "wctemp":351, "cctemp":356, "hmpre":16384, "hmmin":2048, "hctma":1,
        "mntmt":303, "mxtmt":349, "nn":1, "oncs":85, "vwc":1, "sgls":0,
        "psds":[
      """
          .formatted(MODEL);

  private static final String SMARTCTL_HEADER =
      """
      === START OF INFORMATION SECTION ===
      Model Number:                       %s
      Serial Number:                      EX0123456789
      Firmware Version:                   EX1.04b
      PCI Vendor ID:                      0x1e2f
      PCI Vendor Subsystem ID:            0x1b4c
      IEEE OUI Identifier:                0x00a1b2
      Controller ID:                      18
      NVMe Version:                       1.4
      Number of Namespaces:               1
      Namespace 1 Formatted LBA Size:     512
      Optional Admin Commands (0x0017):   Security Format Frmw_DL Self_Test
      Optional NVM Commands (0x0055):     Comp DS_Mngmt Sav/Sel_Feat Timestmp
      Log Page Attributes (0x06):         Cmd_Eff_Lg Ext_Get_Lg
      Maximum Data Transfer Size:         64 Pages
      Warning  Comp. Temp. Threshold:     78 Celsius
      Critical Comp. Temp. Threshold:     83 Celsius

      Supported Power States
      St Op     Max   Active     Idle   RL RT WL WT  Ent_Lat  Ex_Lat
      """
          .formatted(MODEL);

  private static final String SMARTCTL_JSON_HEADER =
      """
      {
        "smartctl": { "version": [ 7, 5 ] },
        "model_name": "%s",
        "serial_number": "EX0123456789",
        "firmware_version": "EX1.04b",
        "nvme_pci_vendor": { "id": 7727, "subsystem_id": 6988 },
        "nvme_ieee_oui_identifier": 41394,
        "nvme_controller_id": 18,
        "nvme_version": { "string": "1.4", "value": 66560 },
        "nvme_number_of_namespaces": 1,
        "nvme_namespaces": [ { "id": 1, "formatted_lba_size": 512 } ],
        "nvme_optional_admin_commands": { "value": 23 },
        "nvme_optional_nvm_commands": { "value": 85 },
        "nvme_log_page_attributes": { "value": 6 },
        "nvme_maximum_data_transfer_pages": 64,
        "nvme_composite_temperature_threshold": { "warning": 78, "critical": 83 },
        "nvme_power_states": [
      """
          .formatted(MODEL);

  public String text() {
    return switch (this) {
      case ID_CTRL_RAW, ID_CTRL_1 -> HEADER.replaceAll("(ver|rtd3.)( +: )0x", "$1$2") + table();
      case ID_CTRL_2 ->
          HEADER.replace("npss ", "  [1:1] : 0x1\tCommand Effects Log Page Supported\n\nnpss ")
              + table();
      case JSON_PACKED, JSON_SPLIT -> JSON_HEADER + table() + "  ]\n}\n";
      case SMARTCTL ->
          SMARTCTL_HEADER
              + table()
              + "\nSupported LBA Sizes (NSID 0x1)\nId Fmt  Data  Metadt  Rel_Perf\n 0 +     512       0         0\n";
      case SMARTCTL_JSON -> SMARTCTL_JSON_HEADER + table() + "  ]\n}\n";
    };
  }

  boolean isJson() {
    return name().contains("JSON");
  }

  public String table() {
    return IntStream.range(0, STATES.size())
        .mapToObj(this::row)
        .collect(Collectors.joining(isJson() ? ",\n" : "\n", "", "\n"));
  }

  String row(int number) {
    List<Integer> state = STATES.get(number);
    Map<String, Object> values = new HashMap<>();
    List<String> names =
        List.of("MP FLAGS ENLAT EXLAT RRT RRL RWT RWL IDLP IPS ACTP APS APW".split(" "));
    IntStream.range(0, names.size()).forEach(i -> values.put(names.get(i), state.get(i)));
    boolean sleeps = state.get(1) == 3;
    values.put("N", number);
    values.put("MAX", watts(state.get(0), sleeps ? 1 : 2));
    values.put("IDLE", watts(state.get(8), state.get(9)));
    values.put("ACTIVE", watts(state.get(10), state.get(11)));
    values.put("SLEEPS", sleeps);
    values.put("BIT", sleeps ? 1 : 0);
    values.put("SCALE", sleeps ? 1 : 2);
    values.put("NON", sleeps ? "non-" : "");
    values.put("SIGN", sleeps ? "-" : "+");
    values.put("WORK", sleeps ? "-" : "80K 128KiB SW");
    values.put("IPSBYTE", state.get(9) << 6);
    values.put("APSBYTE", state.get(11) << 6 | state.get(12));
    return Pattern.compile("<([A-Z]+)(%\\w+)?>")
        .matcher(template(sleeps))
        .replaceAll(
            at -> Objects.requireNonNullElse(at.group(2), "%s").formatted(values.get(at.group(1))));
  }

  private String template(boolean sleeps) {
    String start =
        "ps <N%4d> : mp:<MAX> <NON>operational enlat:<ENLAT> exlat:<EXLAT> rrt:<RRT> rrl:<RRL>\n";
    String json =
        """
            "entry_lat":<ENLAT>,
            "exit_lat":<EXLAT>,
            "read_tput":<RRT>, "read_lat":<RRL>, "write_tput":<RWT>, "write_lat":<RWL>,
            "idle_power":<IDLP>, "active_power":<ACTP>,
        """;
    return switch (this) {
      case ID_CTRL_RAW ->
          start.replace("<MAX> <NON>operational", "<MP> flags:<FLAGS>")
              + "          rwt:<RWT> rwl:<RWL> idlp:<IDLP> ips:<IPSBYTE%x> actp:<ACTP%x> ap flags:<APSBYTE%x>";
      case ID_CTRL_1 ->
          start + "          rwt:<RWT> rwl:<RWL> idle_power:<IDLE> active_power:<ACTIVE>";
      case ID_CTRL_2 ->
          start
              + """
                          rwt:<RWT> rwl:<RWL> idle_power:<IDLE> active_power:<ACTIVE>
                          active_power_workload:<WORK>
                          emergency power fail recovery time: -
                          forced quiescence vault time: 3 (unit: 1 second)
                          emergency power fail vault time: -\
              """;
      case JSON_PACKED ->
          "  {\n    \"max_power\" : <MP>,\n    \"flags\" : <FLAGS>,\n"
              + json
              + "    \"idle_scale\":<IPSBYTE>, \"active_work_scale\":<APSBYTE>\n  }";
      case JSON_SPLIT ->
          "  {\n    \"max_power\":<MP>, \"max_power_scale\":<BIT>, \"non-operational_state\":<BIT>,\n"
              + json
              + "    \"idle_scale\":<IPS>, \"active_power_work\":<APW>, \"active_scale\":<APS>,\n"
              + "    \"emerg_power_fail_recover_time\":0\n  }";
      case SMARTCTL ->
          "<N%2d> <SIGN> <MAX%9s> <ACTIVE%8s>       -  <RRL%3d> <RRT%2d> <RWL%2d> <RWT%2d> <ENLAT%8d> <EXLAT%7d>";
      case SMARTCTL_JSON ->
          """
            {
              "non_operational_state": <SLEEPS>,
              "relative_read_latency": <RRL>, "relative_read_throughput": <RRT>,
              "relative_write_latency": <RWL>, "relative_write_throughput": <RWT>,
              "entry_latency_us": <ENLAT>,
              "exit_latency_us": <EXLAT>,
              "max_power": { "value": <MP>, "scale": <SCALE> }\
          """
              + (sleeps ? "" : ",\n    \"active_power\": { \"value\": <ACTP>, \"scale\": <APW> }")
              + "\n  }";
    };
  }

  private static String watts(int value, int scale) {
    return scale == 0 ? "-" : BigDecimal.valueOf(value, scale == 1 ? 4 : 2).toPlainString() + "W";
  }

  /** The same drive as {@code nvme id-ctrl -o binary}, with only some of its header. */
  public static byte[] binary() {
    ByteBuffer data = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    data.putShort(0, (short) 0x1e2f).put(24, MODEL.getBytes(StandardCharsets.US_ASCII));
    data.putInt(80, 0x10400).put(263, (byte) (STATES.size() - 1)).put(265, (byte) 1);
    for (int n = 0; n < STATES.size(); n++) {
      List<Integer> state = STATES.get(n);
      data.position(2048 + 32 * n);
      data.putInt(state.get(0) | state.get(1) << 24).putInt(state.get(2)).putInt(state.get(3));
      state.subList(4, 8).forEach(rank -> data.put(rank.byteValue()));
      data.putInt(state.get(8) | state.get(9) << 22);
      data.putInt(state.get(10) | state.get(12) << 16 | state.get(11) << 22);
    }
    return data.array();
  }
}
