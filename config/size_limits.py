"""How much input is taken. Each is well above real use; past it, input is refused at once."""

MEGABYTE = 1_000_000

SETTINGS_BYTES = 1 * MEGABYTE
KEY_PARTS = 50
NUMBER_DIGITS = 200
TABLE_BYTES = 20 * MEGABYTE
UNPACKED_WORKBOOK_BYTES = 100 * MEGABYTE
WORKBOOK_STYLE_BYTES = 20 * MEGABYTE  # each part that is not a sheet, unpacked
TABLE_ROWS = 100_000
TABLE_COLUMNS = 1_000
TABLE_CELLS = 2_000_000
TABLE_LINE = 100_000  # characters
TRIMS = 500
SPACES = 500  # tanks, or holds
ITEMS = 2_000  # in one loading condition
HULL_POINTS = 2_000_000
MESH_BYTES = 250 * MEGABYTE
TRIANGLES = 2_000_000
LINE_BYTES = 4_096
MESSAGE_BYTES = 65_536
RECORDS_PER_SECOND = 2_000  # from one input
