package org.dynglg.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.ReadOptions;
import org.dynglg.model.Transform;
import org.junit.jupiter.api.Test;

class DataSettingsTest {
  private static final DataSettings PLAIN = DataSettings.of("ozone");
  private static final Map<String, String> WORDS =
      Map.of(
          "withAggregate",
          "max",
          "withStep",
          "Week",
          "withDateOrder",
          "dmy",
          "withDecimal",
          "comma");
  private static final Map<Class<?>, Object> VALUES =
      Map.of(
          String.class,
          "a",
          String[].class,
          new String[] {"a", "b"},
          Path.class,
          Path.of("sites.csv"),
          int.class,
          3,
          boolean.class,
          true,
          Transform.class,
          Transform.LOG,
          Charset.class,
          StandardCharsets.UTF_16);

  private static List<String> changedOptions(DataSettings settings) throws IllegalAccessException {
    List<String> names = new ArrayList<>();
    for (Field field : ReadOptions.class.getFields()) {
      if (!Objects.equals(field.get(settings.options()), field.get(PLAIN.options()))) {
        names.add(field.getName());
      }
    }
    return names;
  }

  @Test
  void eachMethodSetsTheOptionOfItsNameAndNoOther() throws ReflectiveOperationException {
    List<String> reached = new ArrayList<>(List.of("response", "lon", "lat", "x", "y"));
    for (Method method : DataSettings.class.getMethods()) {
      String name = method.getName();
      if (name.startsWith("with") && method.getParameterCount() == 1) {
        Object value =
            WORDS.containsKey(name) ? WORDS.get(name) : VALUES.get(method.getParameterTypes()[0]);
        String option = Character.toLowerCase(name.charAt(4)) + name.substring(5);
        assertThat(changedOptions((DataSettings) method.invoke(PLAIN, value)))
            .containsExactly(option);
        reached.add(option);
      }
    }
    assertThat(ReadOptions.class.getFields())
        .extracting(Field::getName)
        .as("every data option has a method in DataSettings")
        .isSubsetOf(reached);
  }

  @Test
  void theLastKindOfCoordinatesStands() {
    ReadOptions planar = PLAIN.withLonLat("a", "b").withXy("c", "d").options();
    assertThat(List.of(planar.lon, planar.lat, planar.x, planar.y))
        .containsExactly("", "", "c", "d");
    ReadOptions degrees = PLAIN.withXy("c", "d").withLonLat("a", "b").options();
    assertThat(List.of(degrees.lon, degrees.lat, degrees.x, degrees.y))
        .containsExactly("a", "b", "", "");
  }

  @Test
  void keepsNoArrayAndRefusesAnUnknownWordAtOnce() {
    String[] columns = {"temp"};
    DataSettings settings = PLAIN.withMean(columns);
    columns[0] = "wind";
    assertThat(settings.options().mean).containsExactly("temp");
    assertThatThrownBy(() -> PLAIN.withDateOrder("dym"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("'dym'", "dmy");
  }
}
