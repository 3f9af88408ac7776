package org.dynmatch.neo4j.writeback.lease;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When the background gets its turn, on a clock that jumps over each sleep. */
class LeaseTest implements Clock {
  private static final long MINUTE = SECONDS.toNanos(60);

  private final Lease<String> lease = new Lease<>(3, this);
  private long now;
  private int wakeUps;

  @Override
  public long now() {
    return now;
  }

  @Override
  public void sleep(Object monitor, long until) {
    now = until;
  }

  @Override
  public void wake(Object monitor) {
    wakeUps++;
  }

  @BeforeEach
  void load() throws InterruptedException {
    lease.beginLoad(3, () -> true);
    lease.release("mirror", lease.awaitTurn(0).sequence(), Schedule.NEVER);
  }

  private void post(int count) {
    Changes changes = lease.newChanges();
    IntStream.range(0, count).forEach(changes::node);
    lease.post(changes);
  }

  private Lease.Turn assertTurnAtMillis(long millis) throws InterruptedException {
    Lease.Turn turn = lease.awaitTurn(MINUTE);
    assertThat(now).isEqualTo(MILLISECONDS.toNanos(millis));
    return turn;
  }

  @Test
  void changesGatherFromTheFirstOneOn() throws InterruptedException {
    post(1);
    now = MILLISECONDS.toNanos(15);
    post(1);

    assertThat(assertTurnAtMillis(20).changes().size()).isEqualTo(2);
  }

  @Test
  void aLoneWriterThatWasTurnedAwayGetsTimeToTakeTheWorkOver() throws InterruptedException {
    lease.yieldToLoneWriter();
    post(1);
    lease.release("mirror", assertTurnAtMillis(400).sequence(), Schedule.NEVER);

    post(1);
    assertTurnAtMillis(420);
  }

  @Test
  void someoneWhoWaitsCutsTheDelaysShortButDoesNotHurryRetries() throws InterruptedException {
    lease.yieldToLoneWriter();
    post(1);
    lease.countWaiter(1);
    assertTurnAtMillis(0);

    lease.release("mirror", 0, MILLISECONDS.toNanos(50));
    assertTurnAtMillis(50);
  }

  @ParameterizedTest
  @CsvSource({"false, 1000", "true, 100"})
  void aParkedCommitIsRevokedWhenWorkIsDue(boolean otherWork, long millis)
      throws InterruptedException {
    post(1);
    Lease.Grant<String> grant = lease.tryGrant(3);
    lease.park();
    post(otherWork ? 1 : 0);

    Lease.Turn turn = assertTurnAtMillis(millis);

    assertThat(turn.revoked()).isTrue();
    assertThat(turn.changes().size()).isEqualTo(otherWork ? 2 : 1);
    assertThat(lease.resume(grant)).isFalse();
  }

  @Test
  void aLoneWritersCommitsWakeNoOne() {
    assertThat(lease.pollTurn(MINUTE)).isNull();

    Lease.Grant<String> grant = lease.tryGrant(3);
    lease.park();
    lease.resume(grant);
    lease.giveBack(grant.turn().sequence(), false);

    assertThat(wakeUps).isZero();
    assertThat(lease.isStored(lease.sequence())).isTrue();
  }

  @Test
  void aQuestionGivesWayOnlyToWorkThatIsDueAndOnlyAfterItsGrace() {
    assertThat(lease.tryAsk(MILLISECONDS.toNanos(30))).isNotNull();
    now = MILLISECONDS.toNanos(5);
    post(1);
    now = MILLISECONDS.toNanos(29);
    assertThat(lease.mustGiveWay()).isFalse();
    now = MILLISECONDS.toNanos(30);
    assertThat(lease.mustGiveWay()).isTrue();
    assertThat(lease.pollTurn(MINUTE)).isNull();
  }

  @Test
  void aCommitThatWaitedForAQuestionComesBeforeTheNextOne() {
    lease.tryAsk(0);
    assertThat(lease.mustGiveWay()).isFalse();
    assertThat(lease.askToGiveWay()).isGreaterThan(now);
    assertThat(lease.mustGiveWay()).isTrue();
    lease.endQuestion();

    assertThat(lease.tryAsk(0)).isNull();
    assertThat(lease.tryGrant(3)).isNotNull();
  }

  @ParameterizedTest
  @CsvSource({"1, 20", "60000, 0"})
  void aCommitWaitsAMomentAndOnlyForAQuestionThatMayGiveWay(long graceMillis, long waitMillis) {
    lease.tryAsk(MILLISECONDS.toNanos(graceMillis));
    lease.awaitQuestion();

    assertThat(now).isEqualTo(MILLISECONDS.toNanos(waitMillis));
    assertThat(lease.tryGrant(3)).isNull();
  }

  @Test
  void endlessQuestionsAndEndlessWorkTakeTurns() throws InterruptedException {
    lease.countAsker(2);
    lease.countWaiter(1);
    post(1);
    for (int round = 0; round < 3; round++) {
      assertThat(lease.tryAsk(0)).isNull();
      Lease.Turn turn = assertTurnAtMillis(0);
      post(1);
      lease.release("mirror", turn.sequence(), Schedule.NEVER);
      assertThat(lease.pollTurn(MINUTE)).isNull();
      assertThat(lease.tryAsk(0)).isNotNull();
      lease.endQuestion();
    }
  }

  @Test
  void aMirrorThatAQuestionBrokeIsLentNoMore() throws InterruptedException {
    Throwable cause = new IllegalStateException("Broken.");
    lease.tryAsk(0);
    lease.report(cause);
    lease.endQuestion();

    assertThat(lease.tryAsk(0)).isNull();
    assertThat(lease.tryGrant(3)).isNull();
    assertThat(assertTurnAtMillis(0).breakage()).isSameAs(cause);
  }

  @Test
  void aBacklogPastItsLimitIsLostAndLentToNoCommit() throws InterruptedException {
    post(4);

    assertThat(lease.tryGrant(10)).isNull();
    assertThat(assertTurnAtMillis(20).changes().isLost()).isTrue();
  }

  @ParameterizedTest(name = "the term ends: {0}")
  @ValueSource(booleans = {true, false})
  void theEndOfAnUnheardCommitOrOfTheTermLosesTheBacklog(boolean term) throws InterruptedException {
    AtomicBoolean lasts = new AtomicBoolean(true);
    if (term) {
      lease.beginLoad(3, lasts::get);
    } else {
      lease.expect(List.of(lasts::get));
    }
    long before = lease.sequence();

    lasts.set(false);

    assertThat(lease.sequence()).isGreaterThan(before);
    assertThat(assertTurnAtMillis(0).changes().isLost()).isTrue();
  }

  @Test
  void aMirrorThatBrokeOrWasWithdrawnIsLentNoMore() throws InterruptedException {
    Throwable cause = new IllegalStateException("Broken.");
    lease.tryGrant(3);
    lease.giveBackBroken(cause);

    assertThat(lease.tryGrant(3)).isNull();
    assertThat(assertTurnAtMillis(0).breakage()).isSameAs(cause);
    lease.withdraw();
    assertThat(lease.tryGrant(3)).isNull();
  }
}
