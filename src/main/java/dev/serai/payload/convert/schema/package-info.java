/** Validates documents against JSON Schema and XSD. */
package dev.serai.payload.convert.schema;
