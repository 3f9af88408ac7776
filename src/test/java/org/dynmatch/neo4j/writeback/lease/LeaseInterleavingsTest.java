package org.dynmatch.neo4j.writeback.lease;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * One holder at a time, no lost change and no lost wake-up, in every order of {@link LeaseModel}'s
 * steps.
 */
class LeaseInterleavingsTest {
  private final Set<String> seen = new HashSet<>();

  @ParameterizedTest
  @CsvSource({
    "COMMITS, COMMITS", "COMMITS, LEAVES_WORK", "COMMITS, ROLLS_BACK",
    "LEAVES_WORK, LEAVES_WORK", "LEAVES_WORK, ROLLS_BACK", "ROLLS_BACK, ROLLS_BACK"
  })
  void holdsInEveryInterleaving(LeaseModel.Fate first, LeaseModel.Fate second) {
    explore(() -> new LeaseModel(first, second, false), new ArrayList<>());

    assertThat(seen).hasSizeGreaterThan(1_000).anyMatch(state -> state.contains("PARKED"));
  }

  @ParameterizedTest
  @CsvSource({"COMMITS, LEAVES_WORK", "COMMITS, ROLLS_BACK"})
  @Tag("slow")
  void holdsWithAQuestionAmongThem(LeaseModel.Fate first, LeaseModel.Fate second) {
    explore(() -> new LeaseModel(first, second, true), new ArrayList<>());
    assertThat(seen).anyMatch(state -> state.contains("QUESTION") && state.contains("[SLEEP"));
  }

  /** A lease cannot be copied, so each state is reached by playing its steps anew. */
  private void explore(Supplier<LeaseModel> start, List<Integer> steps) {
    boolean stuck = true;
    for (int actor = 0; actor < LeaseModel.ACTORS; actor++) {
      LeaseModel model = replay(start, steps);
      steps.add(actor);
      boolean isNew = false;
      try {
        if (model.step(actor)) {
          stuck = false;
          isNew = seen.add(model.toString());
          model.assertNoLostWakeUp();
        } else if (stuck && actor == LeaseModel.ACTORS - 1) {
          model.assertNothingLost();
        }
      } catch (AssertionError e) {
        throw new AssertionError("After the steps " + steps + ": " + e.getMessage(), e);
      }
      if (isNew) {
        explore(start, steps);
      }
      steps.remove(steps.size() - 1);
    }
  }

  private static LeaseModel replay(Supplier<LeaseModel> start, List<Integer> steps) {
    LeaseModel model = start.get();
    steps.forEach(model::step);
    return model;
  }
}
