// Loading CSV files: students and mentors, with scores and places from a spreadsheet.
// First copy the two files in cypher/import into the server's import folder.
// Run it in a database that has no matching yet. The tables show what each query returns.

// LOAD CSV gives every cell as text, and text is no weight and no capacity. Convert them.
// For a file with semicolons and decimal commas, add FIELDTERMINATOR ';' after AS row,
// and write toFloat(replace(row.score, ',', '.')).
// A pin or an exclusion must be a boolean, as in conflict: row.conflict = 'yes'. Text is ignored.
// The header must be the first line, so delete any title above it. To pass over empty rows, add
// WITH row WHERE row.mentor IS NOT NULL.
LOAD CSV WITH HEADERS FROM 'file:///mentors.csv' AS row
CREATE (:Cookbook:Mentor {name: trim(row.mentor), places: toInteger(row.places)});

LOAD CSV WITH HEADERS FROM 'file:///preferences.csv' AS row
MATCH (mentor:Cookbook:Mentor {name: trim(row.mentor)})
MERGE (student:Cookbook:Student {name: trim(row.student)})
CREATE (student)-[:WOULD_LIKE {score: toFloat(row.score)}]->(mentor);

// A student has no property places, and so takes one mentor.
CALL dynmatch.start('exact', {
  name: 'cookbook',
  relationshipTypes: 'WOULD_LIKE',
  relationshipWeightProperty: 'score',
  objective: 'maxPairsMaxWeight',
  capacityProperty: 'places'
});

MATCH (student:Cookbook)-[r:WOULD_LIKE]->(mentor) WHERE r.MATCHED
RETURN student.name AS student, mentor.name AS mentor, r.score AS score ORDER BY student;
// | student | mentor | score |
// | Cem     | Ada    | 4.5   |
// | Dee     | Ben    | 4.0   |
// | Eli     | Ada    | 3.0   |

// toFloat made null of "n/a", and a relationship without a weight is skipped. So check the counts.
// The column warning describes one such case.
CALL dynmatch.status('cookbook') YIELD skippedRelationships, skippedNodes
RETURN skippedRelationships, skippedNodes;
// | skippedRelationships | skippedNodes |
// | 1                    | 0            |

MATCH (student:Cookbook)-[r:WOULD_LIKE]->(mentor) WHERE r.score IS NULL
RETURN student.name AS student, mentor.name AS mentor;
// | student | mentor |
// | Eli     | Ben    |

// Clean up.
CALL dynmatch.stop('cookbook', {clear: true});
MATCH (n:Cookbook) DETACH DELETE n;
