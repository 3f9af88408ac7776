package org.dynmatch.neo4j.kernel;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.dynmatch.model.Flag;
import org.dynmatch.model.NodeProperty;
import org.dynmatch.model.Rules;
import org.dynmatch.model.StoredGroup;
import org.dynmatch.model.StoredNode;
import org.dynmatch.model.StoredRelationship;
import org.dynmatch.model.StoredRelationship.Standing;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.EntityCursor;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.RelationshipSelection;

/** Reads states through a transaction, with its access rules and its own writes. Takes no locks. */
public final class StoreReader implements AutoCloseable {
  /** A degree is an int in Neo4j 5 and a long later, so this is linked at run time. */
  private static final MethodHandle DEGREE = linkDegree();

  final KernelTransaction ktx;
  final Tokens tokens;
  private final Read read;
  private final RelationshipScanCursor relationship;
  private final NodeCursor node;
  private final PropertyCursor property;
  private final PropertyValues relationshipValues;
  private final PropertyValues nodeValues;
  private final double defaultWeight;

  /** The clock is read once, so all offers are judged at one moment. */
  private final long now;

  public StoreReader(Transaction tx, Tokens tokens) {
    this.ktx = Kernel.of(tx);
    this.tokens = tokens;
    read = ktx.dataRead();
    Rules rules = tokens.rules;
    now = rules.offerProperty() == null ? 0 : tokens.clock.getAsLong();
    defaultWeight =
        rules.weightProperty() == null
            ? 0
            : Objects.requireNonNullElse(rules.defaultWeight(), Double.NaN);
    relationship =
        ktx.cursors().allocateRelationshipScanCursor(ktx.cursorContext(), ktx.memoryTracker());
    node = ktx.cursors().allocateNodeCursor(ktx.cursorContext(), ktx.memoryTracker());
    property = ktx.cursors().allocatePropertyCursor(ktx.cursorContext(), ktx.memoryTracker());
    relationshipValues = new PropertyValues(tokens.relationshipKeys, property);
    nodeValues = new PropertyValues(tokens.nodeKeys, property);
  }

  /** Returns the present state of the relationship with this id and these ends. */
  public StoredRelationship read(long id, long source, long target) {
    StoredRelationship state = read(id);
    return state != null && state.joins(source, target)
        ? state
        : StoredRelationship.gone(id, source, target);
  }

  /** Returns the present state of a node. One that is gone has the default capacity. */
  public StoredNode readNode(long id) {
    long group = groupOf(id);
    readValuesOf(id);
    return StoredNode.of(id, tokens.rules, this::nodeValue, group);
  }

  /** Returns the present state of a node as a group. One that is gone has no bounds. */
  public StoredGroup readGroup(long id) {
    long parent = groupOf(id);
    readValuesOf(id);
    return StoredGroup.of(id, this::nodeValue, parent);
  }

  private @Nullable Object nodeValue(NodeProperty property) {
    return nodeValues.object(tokens.keyOf(property));
  }

  /**
   * A walk that overlaps a commit may miss a relationship, or see an old and a new one. So two must
   * agree, or a third decides.
   */
  private long groupOf(long nodeId) {
    if (tokens.groupType == Tokens.MISSING) {
      return StoredNode.NO_GROUP;
    }
    long first = walkToGroup(nodeId);
    return walkToGroup(nodeId) == first ? first : walkToGroup(nodeId);
  }

  private long walkToGroup(long nodeId) {
    long[] found = {StoredNode.NO_GROUP};
    walk(
        nodeId,
        RelationshipSelection.selection(tokens.groupType, Direction.OUTGOING),
        chain -> {
          long other = chain.otherNodeReference();
          found[0] =
              found[0] == StoredNode.NO_GROUP || found[0] == other
                  ? other
                  : StoredNode.SEVERAL_GROUPS;
          return found[0] == other;
        });
    return found[0];
  }

  /**
   * Gives each relationship of the scope's types at a node, once, and returns their ids. A chain
   * that another commit is relinking can hide a relationship from one walk, so it walks twice.
   */
  @CanIgnoreReturnValue
  public LongSet forEachAt(long nodeId, Consumer<StoredRelationship> action) {
    LongOpenHashSet seen = new LongOpenHashSet();
    RelationshipVisitor once =
        chain -> {
          long id = chain.relationshipReference();
          StoredRelationship state = seen.contains(id) ? null : read(id);
          if (state != null && (state.source() == nodeId || state.target() == nodeId)) {
            seen.add(id);
            action.accept(state);
          }
          return true;
        };
    walk(nodeId, once);
    walk(nodeId, once);
    return seen;
  }

  /**
   * The number of a node's relationships of the scope's types. It takes no walk at a dense node.
   */
  public long degree(long nodeId) {
    try {
      return findNode(nodeId) && hasTypes() ? (long) DEGREE.invokeExact(node, selection()) : 0;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException("The degree of a node could not be read.", e);
    }
  }

  /**
   * Whether a relationship at a node is pinned, or has an offer that would hold it once it has its
   * flag.
   */
  public boolean claimsPlaceAt(long id, long nodeId) {
    StoredRelationship state = read(id);
    return state != null
        && (state.isPinned() || state.until() > 0)
        && (state.source() == nodeId || state.target() == nodeId);
  }

  /**
   * The relationships of the scope's types between two nodes. It walks those of the smaller end,
   * and like {@link #forEachAt} twice.
   */
  public List<StoredRelationship> between(long a, long b) {
    long near = degree(a) <= degree(b) ? a : b;
    LongLinkedOpenHashSet ids = new LongLinkedOpenHashSet(2);
    RelationshipVisitor seek =
        chain -> {
          if (chain.otherNodeReference() == (a ^ b ^ near)) {
            ids.add(chain.relationshipReference());
          }
          return true;
        };
    walk(near, seek);
    walk(near, seek);
    return ids.longStream()
        .mapToObj(this::read)
        .filter(Objects::nonNull)
        .filter(state -> state.joins(a, b))
        .toList();
  }

  /**
   * Returns the other ends of a node's flagged relationships, each once, but no more than a limit.
   */
  public long[] mates(long nodeId, int limit) {
    LongLinkedOpenHashSet mates = new LongLinkedOpenHashSet(2);
    walk(
        nodeId,
        chain -> {
          long other = chain.otherNodeReference();
          if (other != nodeId) {
            readValuesAt(chain.relationshipReference(), chain);
            if (relationshipValues.flag(tokens.flag) == Flag.TRUE) {
              mates.add(other);
            }
          }
          return mates.size() < limit;
        });
    return mates.toLongArray();
  }

  private interface RelationshipVisitor {
    /** Returns whether to go on. */
    boolean visit(RelationshipTraversalCursor chain);
  }

  private void walk(long nodeId, RelationshipVisitor visitor) {
    if (hasTypes()) {
      walk(nodeId, selection(), visitor);
    }
  }

  private void walk(long nodeId, RelationshipSelection selection, RelationshipVisitor visitor) {
    if (!findNode(nodeId)) {
      return;
    }
    try (RelationshipTraversalCursor chain =
        ktx.cursors()
            .allocateRelationshipTraversalCursor(ktx.cursorContext(), ktx.memoryTracker())) {
      node.relationships(chain, selection);
      boolean more = true;
      while (more && chain.next()) {
        more = visitor.visit(chain);
      }
    }
  }

  private boolean hasTypes() {
    return tokens.types == null || tokens.types.length > 0;
  }

  private RelationshipSelection selection() {
    int[] types = tokens.types;
    return types == null
        ? RelationshipSelection.ALL_RELATIONSHIPS
        : RelationshipSelection.selection(types.clone(), Direction.BOTH);
  }

  /** Gives each relationship of the scope's types. Throws if the transaction is terminated. */
  public void forEach(Consumer<StoredRelationship> action) {
    anyMatch(
        state -> {
          action.accept(state);
          return false;
        });
  }

  /**
   * Like {@link #forEach}, but only up to the first that passes a test. Returns whether one did.
   */
  @CanIgnoreReturnValue
  public boolean anyMatch(Predicate<StoredRelationship> test) {
    try (RelationshipScan scan = new RelationshipScan(this)) {
      for (StoredRelationship state = scan.next(); state != null; state = scan.next()) {
        if (test.test(state)) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public void close() {
    property.close();
    node.close();
    relationship.close();
  }

  /** Returns null unless a relationship of the scope's types has this id. */
  public @Nullable StoredRelationship read(long id) {
    return find(id) ? stateAt(relationship) : null;
  }

  /** Whether a relationship of any type has this id. */
  public boolean exists(long id) {
    read.singleRelationship(id, relationship);
    return relationship.next();
  }

  /** The moment at which it judges offers; 0 if the rules have none. */
  public long now() {
    return now;
  }

  public Tokens tokens() {
    return tokens;
  }

  /** Returns the type of a relationship of the scope's types, or {@code MISSING}. */
  int typeOf(long id) {
    return find(id) ? relationship.type() : Tokens.MISSING;
  }

  StoredRelationship stateAt(RelationshipScanCursor cursor) {
    long id = cursor.relationshipReference();
    long source = cursor.sourceNodeReference();
    long target = cursor.targetNodeReference();
    readValuesAt(id, cursor);
    Flag flag = relationshipValues.flag(tokens.flag);
    double weight = relationshipValues.number(tokens.weight, defaultWeight);
    Standing standing = standing(source, target, flag, weight);
    long offer = relationshipValues.millis(tokens.offer);
    long until = offer > now ? offer : 0;
    if (until > 0 && standing == Standing.IN_SCOPE && flag == Flag.TRUE && source != target) {
      standing = Standing.HELD;
    }
    Flag pin = relationshipValues.flag(tokens.pin);
    Flag exclusion = relationshipValues.flag(tokens.exclude);
    boolean odd =
        offer < 0
            || pin == Flag.FOREIGN
            || exclusion == Flag.FOREIGN
            || (pin == Flag.TRUE && exclusion == Flag.TRUE);
    boolean weighs =
        tokens.rules.hasWeights()
            && standing != Standing.OUT_OF_SCOPE
            && standing != Standing.SKIPPED;
    return new StoredRelationship(
        id,
        source,
        target,
        standing,
        flag,
        weighs ? orZero(weight) + (weightOf(source) + weightOf(target)) : 0,
        odd,
        until);
  }

  /** For the relationship whose values were read last. */
  private Standing standing(long source, long target, Flag flag, double weight) {
    if (flag == Flag.FOREIGN) {
      return Standing.SKIPPED;
    }
    if (relationshipValues.flag(tokens.exclude) == Flag.TRUE) {
      return Standing.OUT_OF_SCOPE;
    }
    if (relationshipValues.flag(tokens.pin) == Flag.TRUE && source != target) {
      return Standing.PINNED;
    }
    if (!hasLabel(source) || !hasLabel(target)) {
      return Standing.OUT_OF_SCOPE;
    }
    return Rules.isWeight(weight) ? Standing.IN_SCOPE : Standing.SKIPPED;
  }

  private double weightOf(long nodeId) {
    if (tokens.nodeWeight == Tokens.MISSING) {
      return 0;
    }
    readValuesOf(nodeId);
    return orZero(nodeValues.number(tokens.nodeWeight, 0));
  }

  private static double orZero(double weight) {
    return Rules.isWeight(weight) ? weight : 0;
  }

  private boolean find(long id) {
    read.singleRelationship(id, relationship);
    return relationship.next() && tokens.hasType(relationship.type());
  }

  /**
   * The id is passed in, as the cursors' common type has no method for it in all versions of Neo4j.
   */
  private void readValuesAt(long id, EntityCursor cursor) {
    if (relationshipValues.read(cursor) && find(id)) {
      relationshipValues.confirm(relationship);
    }
  }

  private void readValuesOf(long nodeId) {
    nodeValues.clear();
    if (tokens.nodeKeys.length > 0
        && findNode(nodeId)
        && nodeValues.read(node)
        && findNode(nodeId)) {
      nodeValues.confirm(node);
    }
  }

  private boolean findNode(long id) {
    read.singleNode(id, node);
    return node.next();
  }

  private boolean hasLabel(long nodeId) {
    int[] labels = tokens.labels;
    if (labels == null) {
      return true;
    }
    if (findNode(nodeId)) {
      for (int label : labels) {
        if (node.hasLabel(label)) {
          return true;
        }
      }
    }
    return false;
  }

  private static MethodHandle linkDegree() {
    try {
      return MethodHandles.publicLookup()
          .unreflect(NodeCursor.class.getMethod("degree", RelationshipSelection.class))
          .asType(MethodType.methodType(long.class, NodeCursor.class, RelationshipSelection.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("NodeCursor.degree", e);
    }
  }
}
