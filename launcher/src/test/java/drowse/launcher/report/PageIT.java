package drowse.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.board.Board;
import drowse.launcher.drive.DriveArguments;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.vm.Launch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.WheelInput.ScrollOrigin;

/** The report in a real browser. */
class PageIT {
  private static final String WHOLE_RUN = "13.3 s in view";

  /** How many pixels of the canvas have a state's colour. */
  private static final String PIXELS_OF_STATE =
      """
      const canvas = document.getElementById('timeline');
      const swatch = document.querySelectorAll('#accounts .swatch')[arguments[0]];
      const wanted = getComputedStyle(swatch).backgroundColor.match(/\\d+/g).map(Number);
      const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] === 255 && wanted.every((part, j) => Math.abs(data[i + j] - part) <= 1)) count++;
      }
      return count;
      """;

  @AutoClose private static Browser browser;

  @TempDir Path folder;
  private Path trace;

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @BeforeEach
  void openTheStory() throws IOException {
    trace = Story.version1(folder);
    show(trace);
  }

  @AfterEach
  void nothingWentWrongOrWasLoaded() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(
            browser.driver.executeScript("return performance.getEntriesByType('resource').length"))
        .isEqualTo(0L);
  }

  @Test
  void sumsUpTheRun() {
    assertThat(browser.text("h1")).isEqualTo("Drowse test");
    assertThat(browser.text("#figures")).contains("13.3 s", "Rule breaks\n1", "Faults fired\n1");
    assertThat(browser.text("#accounts")).containsPattern("D3hot 1 1 s\\s+30 mJ\\s+30 mW");
    assertThat(browser.text("#trouble")).contains("power-loss-without-shutdown broken once");
    assertThat(browser.text("#notices")).isEmpty();

    String wholeRun = browser.text("#histogram");
    browser.find("option[value=measured]").click();
    assertThat(browser.text("#histogram")).contains("0.5 W").isNotEqualTo(wholeRun);
  }

  @Test
  void drawsEachStateForAsLongAsItLasted() {
    assertThat(pixelsOfState(1)).as("never entered").isZero();
    assertThat(pixelsOfState(3) / pixelsOfState(0)).as("4 s and 3.4 s").isBetween(1.1, 1.25);
  }

  @Test
  void zoomsAndPansByButtonKeyWheelAndSelection() {
    WebElement canvas = browser.find("#timeline");
    browser.find("#zoom-in").click();
    String middle = browser.text("#in-view");
    assertThat(middle).startsWith("6.6");

    browser.act().dragAndDropBy(canvas, 300, 0).perform();
    assertThat(browser.text("#in-view")).startsWith("6.6").isNotEqualTo(middle);

    canvas.sendKeys("0");
    assertThat(browser.text("#in-view")).startsWith(WHOLE_RUN);

    browser.act().scrollFromOrigin(ScrollOrigin.fromElement(canvas), 0, -600).perform();
    assertThat(browser.text("#in-view")).doesNotStartWith(WHOLE_RUN);

    browser.find("#zoom-all").click();
    browser.act().keyDown(Keys.SHIFT).dragAndDropBy(canvas, 10, 0).keyUp(Keys.SHIFT).perform();
    assertThat(browser.text("#in-view")).matches("1\\d\\d ms in view.*");
  }

  @Test
  void anEventLeadsToItsMomentAndTheTooltipGivesTheCause() {
    browser.find("#filter").sendKeys("PS3 PS4");
    browser.find("#event-rows .event").click();
    assertThat(browser.text("#in-view")).startsWith("1 s in view");

    browser.act().moveToElement(browser.find("#timeline"), 300, 0).perform();
    assertThat(browser.text("#tooltip")).contains("PS4 from PS3 by apst in 9 ms", "5 mW", "D0");
  }

  @Test
  void usersTextStaysText() {
    browser.find("#filter").sendKeys("mark");

    assertThat(browser.text("#event-rows")).contains(Story.MARK);
    assertThat(browser.driver.findElements(By.tagName("img"))).isEmpty();
  }

  @Test
  void callersStandAsTextBesideTheirOwnCommand() throws IOException {
    String lines =
        """
        {"time_ns":1,"energy_uj":0,"type":"set-feature","text":"set-feature first","id":2,"command_id":7}
        {"time_ns":2,"energy_uj":0,"type":"set-feature","text":"set-feature second","id":2,"command_id":7}
        {"time_ns":3,"energy_uj":0,"type":"callers","text":"callers","command_time_ns":1,"command_id":7,\
        "functions":["nvme_suspend","<img src=x>"]}
        """;
    show(Files.writeString(trace, Files.readAllLines(trace).getFirst() + "\n" + lines));
    browser.find("#filter").sendKeys("nvme_suspend");

    assertThat(browser.text("#event-count")).isEqualTo("1 event");
    assertThat(browser.text("#event-rows"))
        .containsPattern("first +from nvme_suspend < <img src=x>");
    assertThat(browser.driver.findElements(By.tagName("img"))).isEmpty();
  }

  @Test
  void aTraceCutShortRenders() throws IOException {
    String whole = Files.readString(trace);
    show(Files.writeString(trace, whole.substring(0, whole.indexOf("\"type\":\"suspend\""))));
    assertThat(browser.text("#notices")).contains("cut short");
    assertThat(pixelsOfState(4)).isPositive();

    show(Files.writeString(trace, whole.lines().findFirst().orElseThrow()));
    assertThat(browser.text("#histogram")).contains("no whole second");
  }

  @Test
  void aLongTraceGivesAPageOfBoundedSize() throws IOException {
    String header = Files.readAllLines(trace).getFirst();
    LongFunction<String> change =
        i ->
            """
        {"time_ns":%d,"energy_uj":%d,"type":"state","text":"state PS%3$d PS%4$d host",\
        "from":%3$d,"to":%4$d,"latency_ns":0}"""
                .formatted(i * 1_000_000, i * 500, i % 2 * 3, 3 - i % 2 * 3);
    String on =
        "{\"time_ns\":0,\"energy_uj\":0,\"type\":\"power\",\"text\":\"power on\",\"on\":true}";
    Stream<String> changes = LongStream.range(0, 150_000).mapToObj(change);
    Path page = show(Files.write(trace, Stream.concat(Stream.of(header, on), changes).toList()));

    assertThat(Files.size(page)).isLessThan(10_000_000);
    assertThat(browser.text("#notices")).contains("merged");
    assertThat(browser.text("#figures")).contains("75 J", "500 mW");
  }

  @Test
  void eachOfSeveralDrivesHasItsPageBehindALink() throws InterruptedException {
    DriveSettings drives =
        DriveArguments.parse("--trace=" + trace, "--drive=--profile datacenter --fault do=fatal");
    Board.start(drives, folder.resolve("socket"), System.err::println).close();
    show(trace);
    assertThat(browser.text("h1")).isEqualTo("Drowse laptop");
    assertThat(browser.text("#figures")).contains("Faults fired\n0");
    assertThat(browser.text("#drives")).containsPattern("Drive 1 · .* · 1 fault");

    browser.find("a[href='#drive-1']").click();

    Launch.await(
        () ->
            Boolean.TRUE.equals(
                browser.driver.executeScript(
                    "return !!document.querySelector('a[aria-current][href$=\"1\"]')")));
    assertThat(browser.text("h1")).isEqualTo("Drowse datacenter");
    assertThat(browser.text("#figures")).contains("Faults fired\n1");
  }

  private static double pixelsOfState(int state) {
    return ((Number) browser.driver.executeScript(PIXELS_OF_STATE, state)).doubleValue();
  }

  private Path show(Path file) {
    Path page = folder.resolve("page.html");
    HtmlReport.write(file, page);
    browser.open(page);
    return page;
  }
}
