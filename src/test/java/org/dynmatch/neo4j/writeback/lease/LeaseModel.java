package org.dynmatch.neo4j.writeback.lease;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * A lease with two commits, the background, someone who waits, and someone who either summons or
 * asks a question. Each of their steps is one call of the lease, which is atomic, so the orders of
 * steps are all the interleavings.
 */
final class LeaseModel implements Clock {
  static final int ACTORS = 6;

  /** How a commit goes. */
  enum Fate {
    COMMITS,
    /** It commits, but leaves flags that are locked to the background. */
    LEAVES_WORK,
    ROLLS_BACK
  }

  private final Lease<String> lease = new Lease<>(100, this);
  private final List<Committer> commits;
  private long now = 1;

  /** Who is using the mirror, if anyone. */
  private String holder;

  /**
   * The changes whose flags are stored, those left to the background, and those that have
   * committed.
   */
  private final Set<Long> stored = new TreeSet<>();

  private final Set<Long> unwritten = new TreeSet<>();
  private final Set<Long> returned = new TreeSet<>();

  private Lease.Turn turn;
  private boolean mirrorHoldsParkedChanges;
  private boolean backgroundSleeps;

  private Set<Long> awaited;
  private long target;
  private boolean waiterSleeps;
  private boolean waiterDone;

  private boolean summoned;
  private boolean summonsOpen;

  private enum Asker {
    COMES,
    TRIES,
    SLEEPS,
    HOLDS,
    DONE
  }

  /** Null if there is a summons in the question's place. */
  private Asker asker;

  private int attempts;

  LeaseModel(Fate first, Fate second, boolean question) {
    asker = question ? Asker.COMES : null;
    commits = List.of(new Committer(1, first), new Committer(2, second));
    lease.beginLoad(100, () -> true);
  }

  /** Lets an actor take its next step. Returns false if it has none now. */
  boolean step(int actor) {
    return switch (actor) {
      case 0, 1 -> commits.get(actor).step();
      case 2 -> background();
      case 3 -> waiter();
      case 4 -> asker == null ? summon() : question();
      default -> letTheAlarmRing();
    };
  }

  /** Spoils the model. */
  void assertNoLostWakeUp() {
    assertThat(waiterSleeps && lease.isStored(target)).as("the waiter sleeps on").isFalse();
    if (backgroundSleeps) {
      now = Math.min(lease.alarm(), Duration.ofDays(1).toNanos()) - 1;
      assertThat(lease.pollTurn(Schedule.NEVER)).as("a turn before the alarm").isNull();
    }
  }

  /** For when no actor has a step left. */
  void assertNothingLost() {
    assertThat(stored).isEqualTo(returned);
    assertThat(waiterDone).as("the wait has ended").isTrue();
    assertThat(asker).as("the question").isIn(null, Asker.DONE);
    assertThat(summonsOpen).as("a summons went unanswered").isFalse();
    assertThat(lease.hasGrantees()).isFalse();
    assertThat(lease.backlogSize()).isZero();
  }

  @Override
  public String toString() {
    return Arrays.asList(
            lease,
            commits,
            now,
            stored,
            unwritten,
            returned,
            turn == null ? null : idsOf(turn),
            mirrorHoldsParkedChanges,
            backgroundSleeps,
            awaited,
            target,
            waiterSleeps,
            waiterDone,
            summoned,
            summonsOpen,
            asker,
            attempts)
        .toString();
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public void sleep(Object monitor, long until) {
    throw new AssertionError("The model makes no call that blocks.");
  }

  @Override
  public void wake(Object monitor) {
    asker = asker == Asker.SLEEPS ? Asker.TRIES : asker;
    commits.forEach(Committer::wake);
    backgroundSleeps = false;
    waiterSleeps = false;
  }

  private boolean background() {
    if (backgroundSleeps) {
      return false;
    }
    if (turn == null) {
      turn = lease.pollTurn(Schedule.NEVER);
      backgroundSleeps = turn == null;
      if (turn != null) {
        hold("background");
        assertThat(turn.revoked())
            .as("it is told to roll back")
            .isEqualTo(mirrorHoldsParkedChanges);
        mirrorHoldsParkedChanges = false;
        summonsOpen = false;
      }
    } else {
      store(idsOf(turn));
      holder = null;
      lease.release("mirror", turn.sequence(), Schedule.NEVER);
      turn = null;
    }
    return true;
  }

  private boolean waiter() {
    if (waiterDone || waiterSleeps) {
      return false;
    }
    if (awaited == null) {
      awaited = new TreeSet<>(returned);
      target = lease.sequence();
      lease.countWaiter(1);
    } else if (lease.isStored(target)) {
      assertThat(stored.containsAll(awaited)).as("await covers %s", awaited).isTrue();
      lease.countWaiter(-1);
      waiterDone = true;
    } else {
      waiterSleeps = true;
    }
    return true;
  }

  /** Its search ends at once if it need not give way, and at the second attempt in any case. */
  private boolean question() {
    switch (asker) {
      case COMES -> {
        lease.countAsker(1);
        asker = Asker.TRIES;
      }
      case TRIES -> {
        if (lease.tryAsk(0) == null) {
          asker = Asker.SLEEPS;
        } else {
          lease.countAsker(-1);
          hold("question");
          assertThat(mirrorHoldsParkedChanges).as("a question on a commit's changes").isFalse();
          asker = Asker.HOLDS;
        }
      }
      case HOLDS -> {
        boolean givesWay = lease.mustGiveWay() && attempts++ == 0;
        holder = null;
        lease.endQuestion();
        asker = givesWay ? Asker.COMES : Asker.DONE;
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  private boolean summon() {
    if (summoned) {
      return false;
    }
    summoned = true;
    summonsOpen = true;
    lease.summon();
    return true;
  }

  private boolean letTheAlarmRing() {
    if (!backgroundSleeps || lease.alarm() == Schedule.NEVER) {
      return false;
    }
    now = Math.max(now, lease.alarm());
    backgroundSleeps = false;
    return true;
  }

  private void hold(String name) {
    assertThat(holder).as("the holder when %s takes the lease", name).isNull();
    holder = name;
  }

  private void store(Set<Long> changes) {
    stored.addAll(changes);
    stored.addAll(unwritten);
    unwritten.clear();
  }

  private static Set<Long> idsOf(Lease.Turn turn) {
    Set<Long> ids = new TreeSet<>();
    turn.changes()
        .replay(
            new Changes.Visitor() {
              @Override
              public void relationship(long id, long source, long target, boolean flagTouched) {
                ids.add(id);
              }

              @Override
              public void capacity(long id) {
                ids.add(id);
              }

              @Override
              public void node(long id) {
                ids.add(id);
              }

              @Override
              public void deletion(long id) {
                ids.add(id);
              }
            });
    return ids;
  }

  /** Makes the calls of {@link Commit} and {@link InlineUpdate}, in their order. */
  private final class Committer {
    private enum Next {
      ARRIVE,
      SLEEP,
      ASK,
      PARK,
      RESUME,
      POST_AGAIN,
      GIVE_BACK,
      POST,
      NOTHING
    }

    private final long id;
    private final Fate fate;
    private Next next = asker == null ? Next.ASK : Next.ARRIVE;
    private Lease.Grant<String> grant;

    Committer(long id, Fate fate) {
      this.id = id;
      this.fate = fate;
    }

    boolean step() {
      if (next == Next.NOTHING || next == Next.SLEEP) {
        return false;
      }
      next =
          switch (next) {
            case ARRIVE -> lease.askToGiveWay() > now ? Next.SLEEP : ask();
            case ASK -> ask();
            case PARK -> park();
            case RESUME -> resume();
            case POST_AGAIN -> postAgain();
            case GIVE_BACK -> giveBack();
            default -> post();
          };
      return true;
    }

    @Override
    public String toString() {
      return next + (grant == null ? "" : " " + idsOf(grant.turn()) + grant.turn().sequence());
    }

    /** A wake-up that finds no question in the way ends its wait. */
    void wake() {
      next = next == Next.SLEEP && !Objects.equals(holder, "question") ? Next.ASK : next;
    }

    private Next ask() {
      grant = lease.tryGrant(100);
      if (grant == null) {
        lease.yieldToLoneWriter();
        return Next.POST;
      }
      assertThat(mirrorHoldsParkedChanges || summonsOpen).as("a grant out of turn").isFalse();
      hold("commit " + id);
      return Next.PARK;
    }

    private Next park() {
      holder = null;
      mirrorHoldsParkedChanges = true;
      lease.park();
      return Next.RESUME;
    }

    private Next resume() {
      if (!lease.resume(grant)) {
        return Next.POST;
      }
      hold("commit " + id);
      mirrorHoldsParkedChanges = false;
      return fate == Fate.ROLLS_BACK ? Next.POST_AGAIN : Next.GIVE_BACK;
    }

    private Next postAgain() {
      lease.post(grant.turn().changes());
      return Next.GIVE_BACK;
    }

    private Next giveBack() {
      Set<Long> changes = idsOf(grant.turn());
      boolean complete =
          fate == Fate.COMMITS
              || (fate == Fate.ROLLS_BACK && changes.isEmpty() && unwritten.isEmpty());
      changes.add(id);
      if (fate == Fate.COMMITS) {
        store(changes);
      } else if (fate == Fate.LEAVES_WORK) {
        unwritten.addAll(changes);
      }
      holder = null;
      lease.giveBack(complete ? grant.turn().sequence() : 0, !unwritten.isEmpty());
      return end();
    }

    private Next post() {
      if (fate != Fate.ROLLS_BACK) {
        Changes changes = lease.newChanges();
        changes.node(id);
        lease.post(changes);
      }
      return end();
    }

    private Next end() {
      if (grant != null) {
        lease.granteeEnded();
        grant = null;
      }
      if (fate != Fate.ROLLS_BACK) {
        returned.add(id);
      }
      return Next.NOTHING;
    }
  }
}
