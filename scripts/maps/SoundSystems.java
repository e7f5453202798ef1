import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.locationtech.proj4j.BasicCoordinateTransform;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.ProjCoordinate;

/** Reads the lines of reference-points.py, and prints the codes for which Proj4J agrees. */
final class SoundSystems {
  private static final double TOLERANCE_METRES = 100;
  private static final double METRES_PER_DEGREE = 111_200;
  private static final CRSFactory FACTORY = new CRSFactory();
  private static final CoordinateReferenceSystem DEGREES = FACTORY.createFromName("EPSG:4326");

  public static void main(String[] args) {
    Map<Integer, List<String[]>> points =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))
            .lines()
            .map(line -> line.split(" "))
            .collect(
                Collectors.groupingBy(
                    cells -> Integer.valueOf(cells[0]), TreeMap::new, Collectors.toList()));
    List<Integer> sound =
        points.keySet().stream().filter(code -> agrees(code, points.get(code))).toList();
    System.err.println(sound.size() + " of " + points.size() + " systems agree.");
    for (int first = 0, last = 0; first < sound.size(); first = ++last) {
      while (last + 1 < sound.size() && sound.get(last + 1) == sound.get(last) + 1) {
        last++;
      }
      System.out.println(sound.get(first) + " " + sound.get(last));
    }
  }

  private static boolean agrees(int code, List<String[]> points) {
    try {
      CoordinateReferenceSystem system = FACTORY.createFromName("EPSG:" + code);
      for (String[] cells : points) {
        ProjCoordinate place = point(cells[1], cells[2]);
        ProjCoordinate ours = convert(DEGREES, system, place);
        if (!isNear(convert(system, DEGREES, point(cells[3], cells[4])), place)
            || !isNear(convert(system, DEGREES, ours), place)) {
          return false;
        }
      }
      return true;
    } catch (RuntimeException unknownOrUnsupported) {
      return false;
    }
  }

  private static ProjCoordinate point(String x, String y) {
    return new ProjCoordinate(Double.parseDouble(x), Double.parseDouble(y));
  }

  private static ProjCoordinate convert(
      CoordinateReferenceSystem from, CoordinateReferenceSystem to, ProjCoordinate point) {
    return new BasicCoordinateTransform(from, to).transform(point, new ProjCoordinate());
  }

  private static boolean isNear(ProjCoordinate a, ProjCoordinate b) {
    double east = Math.IEEEremainder(a.x - b.x, 360) * Math.cos(Math.toRadians(b.y));
    return Math.hypot(east, a.y - b.y) * METRES_PER_DEGREE < TOLERANCE_METRES;
  }
}
