/** The ledger on SQLite and PostgreSQL. */
package dev.serai.ledger.sql;
