"""The raw record: all that the watch is ever told, and all that the log keeps."""

# Seconds on the watch's own clock, source, topic, and the text as it came. A plain tuple,
# because a replay handles millions. The topic is empty for a line of NMEA.
Record = tuple[float, str, str, str]

# Sources that are not inputs. No input's name can start with @.
COMMAND = "@command"  # an operator's command as JSON; the topic says where it came from
REFUSED = "@refused"  # why a command was refused; the topic says where it came from
SHIP_FAULT = "@ship"  # why the ship file cannot be used, while the log's copy is
HOLDER_GONE = "@gone"  # the system that the topic names no longer answers for any alert
CLOCK = "@clock"  # UTC less the watch's time, in seconds
LOG_FAULT = "@log"  # why the log cannot be written; empty when it can again
OUTPUT = "@output"  # why the output that the topic names is down; empty when it is up
UNANSWERED = "nothing has answered"  # an output that is open: neither down, nor known to work

# Where commands come from, other than a screen.
BY_ACN, BY_MQTT = "ACN", "mqtt"
BY_PLANNER = "planner"  # Keelwatch itself, with a dock's lift plan or a forecast's sea

# Topics on which an input tells of itself. No MQTT topic can hold a #.
LINK = "#link"  # why it is down; empty when it is up
OVERLONG = "#overlong"  # the start of a line or message that was past the limit
RETAINED = "#retained"  # the topic of a message that the broker had kept, and that is not fresh
UNWANTED = "#unwanted"  # how many NMEA 2000 frames were of no use, and are not logged
DROPPED = "#dropped"  # how many records were past the limit on rate
LATE = "#late"  # a record that waited through a pause, and so is of unknown age
