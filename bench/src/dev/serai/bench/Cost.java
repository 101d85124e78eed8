package dev.serai.bench;

/** What a message costs an installation on an Artemis server and PostgreSQL. */
enum Cost {
    FIRST_NODE_CPU("CPU of the first node, in microseconds"),
    SECOND_NODE_CPU("CPU of the second node, in microseconds"),
    BROKER_CPU("CPU of the broker, in microseconds"),
    LEDGER_CPU("CPU of PostgreSQL, in microseconds"),
    COMPILER_CPU("CPU of the JIT compilers, which is left out above, in microseconds"),
    SENDS("Broker: sends"),
    ACKNOWLEDGEMENTS("Broker: acknowledgements"),
    CREDITS("Broker: grants of credit"),
    COMMITS("Broker: commits"),
    QUEUE_QUERIES("Broker: checks that a queue exists"),
    OTHER_PACKETS("Broker: other packets"),
    SYNCS("Broker: syncs"),
    SYNC_TIME("Broker: time in syncs, in microseconds"),
    JOURNAL_BYTES("Broker: bytes written"),
    TRANSACTIONS("Ledger: transactions that write"),
    ROWS("Ledger: rows of history and of its index"),
    WAL_BYTES("Ledger: bytes of WAL");

    final String label;

    Cost(String label) {
        this.label = label;
    }
}
