/* Ctrl-C, put off while it would leave a printer inside a command or a job in a queue. */
#pragma once

#include <stdbool.h>

/* From now on, SIGINT and SIGTERM only set a flag. The same signal again ends the program. */
void interrupt_catch(void);
bool interrupted(void);

/* Sleeps. Returns false as soon as the program is interrupted. */
bool interrupt_sleep(int ms);
