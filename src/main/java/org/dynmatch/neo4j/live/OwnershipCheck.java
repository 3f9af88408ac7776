package org.dynmatch.neo4j.live;

import java.util.List;
import java.util.Locale;
import org.dynmatch.model.Definition;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.model.Flag;
import org.dynmatch.model.Scope;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.neo4j.inspect.FlagTally;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.kernel.StoreReader;
import org.dynmatch.settings.Text;
import org.neo4j.graphdb.Transaction;

/** Refuses a matching where the flag's property looks like someone's data. */
final class OwnershipCheck implements AutoCloseable {
  private static final String OVERWRITE =
      ", or pass overwrite: true to let the matching replace the booleans.";

  private final Scope scope;
  private final Admission admission;
  private final Transaction tx;
  private final boolean readsAlike;
  private final StoreReader reader;
  private final FlagTally flags;

  /**
   * Flags are judged by the definition that they were made under, as they need not fit the
   * capacities and pins of a new one.
   */
  OwnershipCheck(
      Database database,
      Definition definition,
      Definition previous,
      Admission admission,
      Transaction tx) {
    scope = definition.scope();
    readsAlike = definition.readsLike(previous);
    reader = new StoreReader(tx, ScopeTokens.of(database, previous));
    flags = new FlagTally(previous.rules(), reader);
    this.admission = admission;
    this.tx = tx;
  }

  void inspect(StoredRelationship state) {
    if (state.flag() == Flag.FOREIGN) {
      Object value = Kernel.relationship(tx, state.id()).getProperty(scope.property(), "");
      if (value instanceof String text
          && List.of("true", "false").contains(text.toLowerCase(Locale.ROOT))) {
        throw refusal(
            state,
            "the text " + Text.of(text) + ", which is not a boolean",
            ". Or, if these are flags that an export turned into text, mend them first with: "
                + mendingQuery());
      }
      throw refusal(state, "a value that is not a boolean", ".");
    }
    if (admission.overwrite() || state.flag() == Flag.NONE) {
      return;
    }
    if (state.flag() == Flag.FALSE) {
      throw refusal(state, "false", OVERWRITE);
    }
    if (!flags.fits(readsAlike ? state : reader.read(state.id(), state.source(), state.target()))) {
      throw refusal(state, "true, and the true values are not a matching", OVERWRITE);
    }
  }

  @Override
  public void close() {
    reader.close();
  }

  private String mendingQuery() {
    return "MATCH ()-[r%s]->() WITH r, toBooleanOrNull(r.%2$s) AS flag WHERE r.%2$s IS :: STRING AND flag IS NOT NULL SET r.%2$s = CASE WHEN flag THEN true END"
        .formatted(scope.typePattern(), Text.identifier(scope.property()));
  }

  private DynmatchException refusal(StoredRelationship state, String holds, String remedy) {
    return new DynmatchException(
        "%sThe property %s looks like someone's data: on relationship %d it holds %s. Nothing was"
            + " changed. Choose another writeProperty%s",
        admission.resuming()
            ? "The saved matching does not know this store, and has checked it. "
            : "",
        Text.of(scope.property()),
        state.id(),
        holds,
        remedy);
  }
}
