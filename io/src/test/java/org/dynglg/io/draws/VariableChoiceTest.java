package org.dynglg.io.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import java.util.List;
import org.dynglg.data.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariableChoiceTest {
  private static final List<String> NAMES =
      List.of("phi", "eta[1,1]", "theta[1,1]", "theta[2,1]", "theta[1,2]", "theta[2,2]");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "eta | {1}",
        "Theta,phi | {0, 2, 3, 4, 5}",
        "theta[1, 2], phi | {0, 4}",
        "theta[,1],theta[2,2] | {2, 3, 5}",
        "theta[2:9,] | {3, 5}"
      })
  void namesElementsAndSlicesAreMatched(String request, String positions) {
    assertThat(VariableChoice.of(List.of(request), NAMES)).hasToString(positions);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "thetta | Did you mean 'theta'?",
        "theta[3,1] | It has theta[1,1] to theta[2,2].",
        "theta[1] | It has theta[1,1] to theta[2,2].",
        "phi[1] | It has phi.",
        "theta[1 | no 'theta[1'",
        ", | names nothing"
      })
  void whatTheRunLacksIsNamed(String request, String message) {
    assertThatThrownBy(() -> VariableChoice.of(List.of(request), NAMES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void partialArraysAreCompleted() {
    BitSet chosen = VariableChoice.of(List.of("eta", "theta[1,2]"), NAMES);
    assertThat(VariableChoice.completeArrays(chosen, NAMES)).containsExactly("theta");
    assertThat(chosen).hasToString("{1, 2, 3, 4, 5}");
  }
}
