package drowse.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The page says what the trace says, in a real browser, whether or not the trace is merged. */
class PageTruthIT {
  private static final long SECOND = 1_000_000_000;

  /** The text of every row, in order, got by walking down the list with the keyboard. */
  private static final String WALK_ROWS =
      """
      const texts = [];
      const press = key => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
      document.querySelector('.event[tabindex="0"]').focus();
      press('Home');
      for (let last; last !== document.activeElement; press('ArrowDown')) {
        last = document.activeElement;
        texts.push(last.querySelector('.text').firstChild.textContent);
      }
      return texts;
      """;

  /** The top row of the temperature's colour in the canvas's column at this time. */
  private static final String TEMPERATURE_ROW =
      """
      const canvas = document.getElementById('timeline');
      const x = GUTTER + (canvas.width - GUTTER) * arguments[0] / run.ns;
      const {data} = canvas.getContext('2d').getImageData(x, 0, 1, canvas.height);
      for (let y = canvas.height - 84; y < canvas.height; y++) {
        if (data[4 * y] > data[4 * y + 1] + 40) return y;
      }
      """;

  /** What is cut off: parts of the page, rows that run into the next, and labels of the axis. */
  private static final String CUT_OFF =
      """
      const cut = [...document.querySelectorAll('html, section, .event, .event .text')]
        .filter(node => node.scrollWidth > node.clientWidth + 1 || node.offsetHeight > parseFloat(node.style.minHeight))
        .map(node => node.textContent.slice(0, 60));
      const canvas = document.getElementById('timeline');
      const pen = canvas.getContext('2d');
      const labels = [];
      pen.fillText = (text, x, y) => y === 9 && /\\d( s|:)/.test(text) && labels.push([x, x + pen.measureText(text).width]);
      document.getElementById(arguments[0]).click();
      requestAnimationFrame(() => requestAnimationFrame(() => {
        delete pen.fillText;
        const fits = ([left, right], i) => left >= (labels[i - 1]?.[1] ?? 0) && right <= canvas.clientWidth;
        arguments[1](labels.length > 0 && labels.every(fits) ? cut : [...cut, JSON.stringify(labels)]);
      }));
      """;

  @AutoClose private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterEach
  void nothingWentWrong() {
    assertThat(browser.complaints()).isEmpty();
  }

  @ParameterizedTest(name = "merged: {0}")
  @ValueSource(booleans = {false, true})
  void eventsOfOneInstantKeepTheTracesOrder(boolean merged) throws IOException {
    open(merged, 1280);
    browser.driver.executeScript("timeline.show(7e9, 13e9)");
    browser.text("#events");

    assertThat(rows())
        .containsSequence(
            "d-state D3hot", "power off S3", "power on bus reset", "reset bus", "resume deep")
        .containsSequence(
            "fault fired do=temperature:84C,until=2s temperature",
            "temperature-warning on 84C",
            "throttle 2")
        .containsSequence("throttle 0", "kernel nvme nvme0: <b>hot</b>");
    browser.find("#kernel-events").click();
    assertThat(rows()).noneMatch(row -> row.startsWith("kernel"));
  }

  @Test
  void withAllCommandsTheListIsTheTrace() throws IOException {
    Stream<String> texts =
        Files.readAllLines(open(false, 1280)).stream()
            .skip(1)
            .map(line -> JsonParser.parseString(line).getAsJsonObject().get("text").getAsString());
    browser.find("#all-events").click();

    assertThat(rows()).isEqualTo(texts.filter(text -> !text.matches("sample .*|end")).toList());
  }

  @Test
  void theTemperatureStepsWhenItsTooltipDoes() throws IOException {
    open(false, 1280);

    assertThat(temperatureRow(10.2))
        .isEqualTo(temperatureRow(8))
        .isGreaterThan(temperatureRow(10.4));
    assertThat(temperatureRow(10.4)).isEqualTo(temperatureRow(12.2));
    assertThat(tooltipAt(10.2)).contains("25.2 °C");
    assertThat(tooltipAt(10.4)).contains("84.0 °C");
    assertThat(tooltipAt(12.4)).contains("26.0 °C");
  }

  @Test
  void aMergedStretchDoesNotPassForOneValue() throws IOException {
    open(true, 1280);
    browser.driver.executeScript(
        "const {firstNs, ns} = tracks.temperature.findLast(point => point.count > 1); timeline.show(firstNs + 1, ns - 1)");
    browser.text("#in-view");
    browser.act().moveToElement(browser.find("#timeline")).perform();

    assertThat(browser.text("#tooltip")).contains("30.0 to 31.0 °C");
  }

  @Test
  void afterBackTheSelectorNamesTheBars() throws IOException {
    open(false, 1280);
    String wholeRun = browser.text("#histogram");
    browser.find("option[value=measured]").click();
    // With this listener the browser loads the page afresh, as it does for a file it has evicted.
    browser.driver.executeScript("addEventListener('unload', () => {})");
    browser.driver.get("about:blank");
    browser.driver.navigate().back();

    assertThat(browser.text("#histogram").equals(wholeRun))
        .isEqualTo(browser.find("option[value=seconds]").isSelected());
    assertThat(browser.text("#measurement"))
        .matches("Log 25h: 10 seconds measured · average .* mW · maximum 1 W · not contiguous.*");
  }

  @ParameterizedTest(name = "merged: {0}")
  @ValueSource(booleans = {false, true})
  void aRuleBreakOrFaultHasItsTimeAndLeadsThere(boolean merged) throws IOException {
    open(merged, 1280);
    assertThat(browser.text("#trouble")).contains("13.262202 s\npower went (stop)", "10.262202 s");

    browser.driver.findElement(By.xpath("//button[text()='10.262202 s']")).sendKeys(Keys.ENTER);
    assertThat(browser.text("#in-view")).startsWith("1 s in view");
    assertThat(browser.text("#event-rows")).contains("fault fired");
  }

  @Test
  void theKeyboardReachesEveryRowAndKeepsItsPlace() throws IOException {
    open(false, 1280);
    browser.find("#filter").click();
    browser.act().sendKeys(Keys.TAB, Keys.END, Keys.ARROW_UP, Keys.ENTER).perform();

    assertThat(browser.text("#in-view")).startsWith("1 s in view");
    assertThat(browser.text(":focus")).contains("rule power-loss-without-shutdown");
  }

  @ParameterizedTest(name = "merged: {0}")
  @ValueSource(booleans = {false, true})
  void nothingIsCutOffOnAPhone(boolean merged) throws IOException {
    open(merged, 400);
    browser.find("#filter").sendKeys("rule");
    assertThat(browser.text("#event-rows")).contains("power went (stop)");

    assertThat(cutOffAfter("zoom-all")).isEmpty();
    for (int i = 0; i < 24; i++) {
      assertThat(cutOffAfter("zoom-in")).as("zoomed %s times", i + 1).isEmpty();
    }
  }

  /** The story with a line of the kernel's, and for a merged page a long, busy time after it. */
  private Path open(boolean merged, int width) throws IOException {
    Path trace = Story.version1(folder);
    List<String> lines = new ArrayList<>(Files.readAllLines(trace));
    String end = lines.removeLast();
    int cured =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).contains("throttle 0"))
            .findFirst()
            .orElseThrow();
    lines.add(cured + 1, line(12_262_202_048L, "kernel nvme nvme0: <b>hot</b>", ""));
    for (long i = 0; merged && i < 70_000; i++) {
      long nanos = (14 + i) * SECOND;
      lines.add(line(nanos, "sample", ",\"power_uw\":0,\"temperature_c\":" + (30 + i % 2)));
      lines.add(line(nanos, "mark m" + i, ""));
    }
    lines.add(end);
    HtmlReport.write(Files.write(trace, lines), folder.resolve("page.html"));
    browser.resize(width);
    browser.open(folder.resolve("page.html"));
    assertThat(browser.text("#notices").contains("merged")).isEqualTo(merged);
    return trace;
  }

  private static String line(long nanos, String text, String more) {
    return "{\"time_ns\":%d,\"energy_uj\":0,\"type\":\"%s\",\"text\":\"%s\"%s}"
        .formatted(nanos, text.split(" ", 2)[0], text, more);
  }

  private static List<String> rows() {
    return ((List<?>) browser.driver.executeScript(WALK_ROWS))
        .stream().map(String::valueOf).toList();
  }

  private static List<?> cutOffAfter(String button) {
    return (List<?>) browser.driver.executeAsyncScript(CUT_OFF, button);
  }

  private static long temperatureRow(double seconds) {
    return (Long) browser.driver.executeScript(TEMPERATURE_ROW, seconds * SECOND);
  }

  private static String tooltipAt(double seconds) {
    WebElement canvas = browser.find("#timeline");
    int width = canvas.getSize().getWidth();
    int x = (int) (136 + (width - 136) * seconds / 13.262);
    browser.act().moveToElement(canvas, x - width / 2, 0).perform();
    return browser.text("#tooltip");
  }
}
