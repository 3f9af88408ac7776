package org.dynmatch.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Workers who offer, accept, decline, cancel and die, while cars move and rides arrive. A yes
 * writes a {@code Booking} in its transaction.
 */
public final class Dispatch {
  private static final int WORKERS = 4;
  private static final String PAIR = "MATCH (:Car {id: $car})-[r]->(:Ride {id: $ride}) ";
  private static final String ARRIVE =
      """
      CREATE (car:Car {id: $id}), (ride:Ride {id: $id}), (car)-[:E {w: $w}]->(ride)
      WITH car, ride UNWIND range(1, 3) AS back
      OPTIONAL MATCH (other:Car {id: $id - back})
      FOREACH (c IN CASE WHEN other IS NULL THEN [] ELSE [other] END | CREATE (c)-[:E {w: ($w * back * 7) % 100}]->(ride))""";
  private static final String MOVE =
      "MATCH (:Car {id: $id})-[r]->(ride) SET r.w = ($w * (ride.id + 1)) % 100";
  private static final String OFFER =
      """
      MATCH (car:Car)-[r]->(ride) WHERE r.MATCHED AND r.pin IS NULL AND (r.until IS NULL OR r.until <= datetime())
      WITH car, r, ride ORDER BY ride.id DESC SKIP $skip LIMIT 1
      CALL dynmatch.offer(r, $seconds) YIELD offered, until WHERE offered
      RETURN car.id AS car, ride.id AS ride, until.epochMillis AS until""";
  private static final String ACCEPT =
      PAIR
          + """
      CALL dynmatch.accept(r) YIELD accepted, reason
      FOREACH (yes IN CASE WHEN accepted THEN [1] ELSE [] END | CREATE (:Booking {car: $car, ride: $ride}))
      RETURN coalesce(reason, 'booked') AS answer""";
  private static final String DECLINE =
      PAIR + "CALL dynmatch.decline(r) YIELD declined RETURN declined";

  // The first write takes the ride's lock, so the pins that are read are current.
  private static final String CANCEL =
      "MATCH (ride:Ride {id: $ride}) SET ride.leaving = true WITH ride WHERE NOT EXISTS { (ride)<-[r]-() WHERE r.pin } DETACH DELETE ride";

  private final Cypher db;
  private final Random seeds;
  private final AtomicInteger ids = new AtomicInteger();
  private final AtomicInteger inTime = new AtomicInteger();
  private final Queue<Map<String, Object>> offers = new ConcurrentLinkedQueue<>();
  private final Set<Object> cancelledOrDeclined = ConcurrentHashMap.newKeySet();
  private final Set<Object> booked = ConcurrentHashMap.newKeySet();
  private final Queue<String> lost = new ConcurrentLinkedQueue<>();
  private final Queue<RuntimeException> failures = new ConcurrentLinkedQueue<>();
  private volatile boolean over;

  /** Starts the matching. */
  public Dispatch(Cypher db, long seed) {
    this.db = db;
    seeds = new Random(seed);
    db.run(
        "CALL dynmatch.start('exact', {relationshipWeightProperty: 'w', objective: 'minCost', unmatchedCost: 60, pinProperty: 'pin', offerProperty: 'until', excludeProperty: 'no'})");
  }

  /**
   * Races until there are so many bookings in all, and does something amid the race then. Offers
   * that are open stay for the next race.
   */
  public void raceUntil(int bookings, Interruption atTheEnd) throws InterruptedException {
    over = false;
    List<Thread> workers = new ArrayList<>();
    for (int i = 0; i < WORKERS; i++) {
      Random random = new Random(seeds.nextLong());
      workers.add(new Thread(() -> work(random)));
    }
    workers.forEach(Thread::start);
    try {
      Cypher.eventually("the bookings", () -> booked.size() >= bookings);
      assertThat(failures).as("deadlocks and deleted rides are rare").hasSizeLessThan(bookings / 2);
      atTheEnd.run();
    } finally {
      over = true;
      for (Thread worker : workers) {
        worker.join();
      }
      failures.clear();
    }
  }

  /** Such as a crash. */
  public interface Interruption {
    void run() throws InterruptedException;
  }

  public void assertSound() {
    db.await();
    assertThat(lost).as("yeses in time that were refused").isEmpty();
    assertThat(inTime.get()).isGreaterThan(booked.size() / 2);
    assertThat(db.column("MATCH (b:Booking) RETURN b.car")).doesNotHaveDuplicates();
    assertThat(db.column("MATCH (b:Booking) RETURN b.ride")).doesNotHaveDuplicates();
    assertThat(db.column("MATCH (b:Booking) RETURN [b.car, b.ride]"))
        .containsAll(booked)
        .containsExactlyInAnyOrderElementsOf(
            db.column(
                "MATCH (car)-[r]->(ride) WHERE r.pin AND r.MATCHED AND r.no IS NULL RETURN [car.id, ride.id]"));
    Cypher.eventually(
        "the end of the short offers",
        () ->
            db.count(
                    "MATCH ()-[r]->() WHERE datetime() - duration('PT0.1S') < r.until < datetime() + duration('PT1S') RETURN count(r)")
                == 0);
    db.await();
    assertThat(db.row("CALL dynmatch.verify()"))
        .containsEntry("inSync", true)
        .containsEntry("optimal", true);
    assertThat(db.status()).containsEntry("waitingPins", 0L).containsEntry("state", "RUNNING");
  }

  private void work(Random random) {
    while (!over) {
      try {
        switch (random.nextInt(8)) {
          case 0, 1 ->
              db.run(ARRIVE, Map.of("id", ids.incrementAndGet(), "w", random.nextInt(100)));
          case 2, 3 ->
              db.run(MOVE, Map.of("id", ids.get() - random.nextInt(8), "w", random.nextInt(100)));
          case 4, 5 ->
              offers.addAll(
                  db.run(
                      OFFER,
                      Map.of(
                          "skip",
                          random.nextInt(3),
                          "seconds",
                          random.nextInt(3) == 0 ? 0.001 + random.nextDouble() / 10 : 600)));
          default -> {
            // Some offers always wait, so that cars move meanwhile and a crash meets open ones.
            Map<String, Object> offer = offers.size() > 3 ? offers.poll() : null;
            if (offer != null) {
              answer(offer, random.nextInt(10));
            }
          }
        }
      } catch (RuntimeException raceOrCrash) {
        failures.add(raceOrCrash);
      }
    }
  }

  private void answer(Map<String, Object> offer, int choice) {
    List<Object> pair = List.of(offer.get("car"), offer.get("ride"));
    if (choice == 0) {
      return; // The worker dies.
    }
    if (choice <= 3) {
      // A time-out or a cancellation, which races with the yes.
      cancelledOrDeclined.add(choice == 1 ? offer.get("ride") : pair);
      offers.add(offer);
      db.run(choice == 1 ? CANCEL : DECLINE, offer);
      return;
    }
    List<Object> answer;
    try {
      answer = db.run(ACCEPT, offer).stream().map(row -> row.get("answer")).toList();
    } catch (RuntimeException e) {
      offers.add(offer);
      throw e;
    }
    if (answer.contains("booked")) {
      booked.add(pair);
      if (choice == 4) {
        db.run(DECLINE, offer);
      }
    }
    if (System.currentTimeMillis() < (Long) offer.get("until")
        && !cancelledOrDeclined.contains(pair)
        && !cancelledOrDeclined.contains(offer.get("ride"))) {
      inTime.incrementAndGet();
      if (!answer.contains("booked") && !answer.contains("already accepted")) {
        lost.add(offer + ": " + answer);
      }
    }
  }
}
