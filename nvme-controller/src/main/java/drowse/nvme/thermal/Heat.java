package drowse.nvme.thermal;

import drowse.nvme.profile.ThermalTraits;

/** One thermal mass behind one resistance to the ambient air, stepped once a second. */
public final class Heat {
  private final double kelvinPerWatt;
  private final double sharePerSecond;
  private double ambientKelvin;
  private double kelvin;

  public Heat(ThermalTraits traits) {
    kelvinPerWatt = traits.kelvinPerWatt();
    sharePerSecond = -StrictMath.expm1(-1e9 / (double) traits.timeConstant().toNanos());
    ambientKelvin = traits.ambientKelvin();
    kelvin = ambientKelvin;
  }

  public void passSecond(long meanMicrowatts) {
    double steady = ambientKelvin + kelvinPerWatt * (double) meanMicrowatts / 1e6;
    kelvin += (steady - kelvin) * sharePerSecond;
  }

  public double kelvin() {
    return kelvin;
  }

  public void setKelvin(double value) {
    kelvin = value;
  }

  public double ambientKelvin() {
    return ambientKelvin;
  }

  public void setAmbientKelvin(double value) {
    ambientKelvin = value;
  }
}
