/* `escpos-sim serve`: a device, behind a real socket or terminal and on the real clock. */
#pragma once

/* argv[0] is the verb. Returns the exit status. */
int serve_main(int argc, char **argv);
