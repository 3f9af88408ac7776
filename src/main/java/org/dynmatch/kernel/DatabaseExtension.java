package org.dynmatch.kernel;

import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.logging.Log;

/** The hook by which Neo4j starts the plugin with each database. */
public abstract class DatabaseExtension extends ExtensionFactory<DatabaseExtension.Dependencies> {
  /** Neo4j implements this, and resolves each method by its return type. */
  public interface Dependencies {
    GraphDatabaseService database();

    DatabaseManagementService dbms();
  }

  protected DatabaseExtension() {
    super(ExtensionType.DATABASE, "dynmatch");
  }

  /** Starts the plugin on a database that has just become available. It must return quickly. */
  protected abstract DatabaseService.Plugin open(Database database, Log log);

  @Override
  public final Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
    return new DatabaseService(dependencies, this::open);
  }
}
