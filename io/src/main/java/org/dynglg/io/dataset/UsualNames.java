package org.dynglg.io.dataset;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Header;

/**
 * What people and agencies call the columns of sites, times and coordinates. Names are {@link
 * Cells#key keys}, best first; a plus joins columns that only together say it all.
 */
enum UsualNames {
  SITE(
      "site station",
      "statecode+countycode+sitenum statecode+countycode+sitenumber siteid stationid stationsid"
          + " sitecode stationcode aqssiteid aqsid airqualitystationeoicode airqualitystation"
          + " climateid climateidentifier locationid locationsid ukairid site station stn stnid"
          + " staid stid sid sindex stationnumber stationno sitenumber siteno sitenum monitorid"
          + " monitor sitename stationname stationsname location locationname samplingpoint"
          + " sensorid sensor estacion stazione code id name samplingpointid monitoringlocationid"
          + " bureauofmeteorologystationnumber estaci\u00f3n estacao esta\u00e7\u00e3o messstelle"),
  TIME(
      "date datetime",
      "datelocal+timelocal date+time date+hour datum+uhrzeit datum+zeit datelocal localdate date"
          + " datetimelocal datetime datetimelst timestamp messdatum messdatumbeginn datetimebegin"
          + " datum fecha obsdate sampledate startdate datetimeutc dategmt+timegmt dategmt dateutc"
          + " year+month+day+hour year+month+day+time year+month+day jahr+monat+tag time"
          + " year+doy year+dayofyear year+yday year+day year+week year+month jahr+monat local utc"
          + " start data yearmonth period day t week month year yyyymmdd"),
  LON(
      "lon longitude lng",
      "longitude lon long lng longitudex sitelongitude geolaenge geogrlaenge longitud"
          + " declongva londeg longdeg"),
  LAT(
      "lat latitude",
      "latitude lat latitudey sitelatitude geobreite geogrbreite latitud declatva latdeg"),
  X("easting utmx", "x easting utmx xcoord coordx coordsx1 xutm xkm east"),
  Y("northing utmy", "y northing utmy ycoord coordy coordsx2 yutm ykm north");

  private static final Pattern ROW_NUMBER =
      Pattern.compile(
          "|x|x?1|v1|unnamed\\d*|index|level0|row(id|num|number|names?)?|rn|(object|ogcf|[fgo])id1?");
  private static final Pattern IDENTIFIER =
      Pattern.compile(
          "id|key|c[o\u00f3]d(e|igo|ice)?|kennung|nummer|number|wmo|wban|usaf|eoi|stations?");
  private static final Set<String> ALL = new HashSet<>();

  static {
    for (UsualNames role : values()) {
      for (String choice : role.choices) {
        ALL.addAll(List.of(choice.split("\\+")));
      }
    }
  }

  private final List<String> words;
  private final List<String> choices;

  UsualNames(String words, String choices) {
    this.words = List.of(words.split(" "));
    this.choices = List.of(choices.split(" "));
  }

  /** Whether a key is usual for any role. */
  static boolean contains(String key) {
    return ALL.contains(key);
  }

  /** Whether a name is a usual one for a coordinate. */
  static boolean isCoordinate(String name) {
    return Stream.of(LON, LAT, X, Y).anyMatch(role -> role.matches(name));
  }

  /** Whether a name is one that R, pandas, a GIS or a database gives the rows' numbers, or none. */
  static boolean isRowNumber(String name) {
    return ROW_NUMBER.matcher(Cells.key(name)).matches();
  }

  /** Whether a name says that its column tells sites apart. */
  static boolean isIdentifier(String name) {
    return SITE.matches(name)
        || Cells.words(name).stream().anyMatch(word -> IDENTIFIER.matcher(word).matches());
  }

  /** Whether a name is usual for this role. */
  boolean matches(String name) {
    return choices.contains(Cells.key(name));
  }

  /**
   * The columns of the best usual name or else the only column with a telling word, such as
   * "Latitude (deg)". Empty if there is neither.
   */
  List<Integer> guess(Header header, Set<Integer> taken) {
    for (String choice : choices) {
      List<String> parts = List.of(choice.split("\\+"));
      if (header.keys().containsAll(parts)) {
        List<Integer> columns = parts.stream().map(header::find).toList();
        if (columns.stream().noneMatch(taken::contains)) {
          return columns;
        }
      }
    }
    List<Integer> telling = new ArrayList<>();
    for (int i = 0; i < header.names().size(); i++) {
      String spaced = header.names().get(i).replaceAll("(?<=[a-z])(?=[A-Z])", " ");
      List<String> parts = List.of(spaced.toLowerCase(Locale.ROOT).split("[^a-z]+"));
      // "Station type" and "site latitude" are about a site, and do not name it.
      boolean names =
          this != SITE || parts.stream().anyMatch(Set.of("id", "code", "name")::contains);
      if (names && !taken.contains(i) && parts.stream().anyMatch(words::contains)) {
        telling.add(i);
      }
    }
    return telling.size() == 1 ? telling : List.of();
  }
}
