# A user's routes beside the shipped ones. Messages wait in each of these channels in another state.
- from:
    uri: kamelet:serai-http-source?path=/queued
    steps:
      - to: serai:queued
- from:
    uri: serai:queued
    steps:
      - to: direct:hand-on
- from:
    uri: kamelet:serai-http-source?path=/retrying
    steps:
      - to: serai:retrying
- from:
    uri: serai:retrying
    steps:
      - to: direct:hand-on
- from:
    uri: kamelet:serai-http-source?path=/ordered
    steps:
      - to: serai:ordered
- from:
    uri: serai:ordered
    steps:
      - to: direct:hand-on
- from:
    uri: kamelet:serai-http-source?path=/soon
    steps:
      - to: serai:soon
- from:
    uri: serai:soon
    steps:
      - to: direct:hand-on
- from:
    uri: kamelet:serai-http-source?path=/later
    steps:
      - to: serai:later
- from:
    uri: serai:later
    steps:
      - to: direct:hand-on
- from:
    uri: kamelet:serai-http-source?path=/rejected
    steps:
      - to: serai:rejected
- from:
    uri: serai:rejected
    steps:
      - to: direct:hand-on

# A retry or a replay has made some of its sends under the release, and makes the rest after the upgrade.
- from:
    uri: direct:hand-on
    steps:
      - setHeader: {name: SeraiTrack.state, simple: "${header.SeraiChannel}"}
      - setHeader: {name: X-Way, constant: before}
      - to: serai:leaf
      - to: kamelet:serai-http-sink?url={{receiver}}/first&forwardHeaders=SeraiChannel,SeraiAttempt
      - to: kamelet:serai-http-sink?url={{receiver}}/second
      - setHeader: {name: X-Way, constant: after}
      - to: serai:leaf
      - to: serai:child

# Each way to make several documents of one. The descendants of a stored message keep their keys too.
- from:
    uri: serai:child
    steps:
      - multicast:
          steps:
            - to: serai:left
            - to: serai:right
      - setBody: {constant: "a,b"}
      - recipientList: {constant: "serai:left,serai:right"}
      - loop:
          constant: "2"
          steps:
            - setHeader: {name: X-Way, simple: "loop ${exchangeProperty.CamelLoopIndex}"}
            - to: serai:leaf
      - split:
          tokenize: ","
          steps:
            - setHeader: {name: X-Way, constant: split}
            - to: serai:leaf
            - to: kamelet:serai-http-sink?url={{receiver}}/part
- from:
    uri: serai:left
    steps:
      - setHeader: {name: X-Way, constant: left}
      - to: serai:leaf
- from:
    uri: serai:right
    steps:
      - setHeader: {name: X-Way, constant: right}
      - to: serai:leaf
- from:
    uri: serai:leaf
    steps:
      - to: kamelet:serai-http-sink?url={{receiver}}/leaf&forwardHeaders=X-Way
