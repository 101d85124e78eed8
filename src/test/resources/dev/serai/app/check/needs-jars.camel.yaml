# These need jars that Serai does not ship, so they are only checked.
- from:
    uri: serai:other
    steps:
      - to: disruptor:a #! disruptor:
      - to: disruptor-vm:a #! disruptor-vm:
      - circuitBreaker: {steps: [{log: a}]} #! circuitBreaker
      - circuitBreaker: {steps: [{log: a}], onFallback: {steps: [{log: b}]}}
      - circuitBreaker: {resilience4jConfiguration: {throwExceptionWhenHalfOpenOrOpenState: true}, steps: [{log: a}]}
