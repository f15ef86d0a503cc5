package drowse.nvme.identify;

/** Where each field of Identify Controller lies (NVMe 2.3 Figure 328). */
public enum IdentifyField {
  VID(0, 2),
  SSVID(2, 2),
  SN(4, 20),
  MN(24, 40),
  FR(64, 8),
  RAB(72, 1),
  IEEE(73, 3),
  MDTS(77, 1),
  CNTLID(78, 2),
  VER(80, 4),
  RTD3R(84, 4),
  RTD3E(88, 4),
  OAES(92, 4),
  CTRATT(96, 4),
  BPCAP(102, 1),
  CNTRLTYPE(111, 1),
  OACS(256, 2),
  ACL(258, 1),
  AERL(259, 1),
  FRMW(260, 1),
  LPA(261, 1),
  ELPE(262, 1),
  NPSS(263, 1),
  APSTA(265, 1),
  WCTEMP(266, 2),
  CCTEMP(268, 2),
  HMPRE(272, 4),
  HMMIN(276, 4),
  EDSTT(316, 2),
  DSTO(318, 1),
  HCTMA(322, 2),
  MNTMT(324, 2),
  MXTMT(326, 2),
  HMMAXD(336, 2),
  TMPTHHA(384, 1),
  MUPA(385, 1),
  MUP(390, 2),
  IPMSR(392, 2),
  MSMT(394, 2),
  SQES(512, 1),
  CQES(513, 1),
  NN(516, 4),
  ONCS(520, 2),
  VWC(525, 1),
  SGLS(536, 4),
  SUBNQN(768, 256),
  PSD(2048, 1024);

  private final int offset;
  private final int bytes;

  IdentifyField(int offset, int bytes) {
    this.offset = offset;
    this.bytes = bytes;
  }

  public int offset() {
    return offset;
  }

  public int bytes() {
    return bytes;
  }
}
