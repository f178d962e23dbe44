AC_PREREQ([2.69])
AC_INIT([cups-escpos], [1.0.0])
AC_CONFIG_SRCDIR([src/model/model.h])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_SYS_LARGEFILE
AC_SEARCH_LIBS([lround], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
PKG_PROG_PKG_CONFIG

AC_PATH_PROG([PYTHON3], [python3])
AS_IF([test -z "$PYTHON3"], [AC_MSG_ERROR([python3 is needed to compile the model data])])
AC_PATH_PROG([PPDC], [ppdc])
AS_IF([test -z "$PPDC"], [AC_MSG_ERROR([ppdc is needed to make the PPDs (Debian: cups-ppdc)])])

dnl CUPS has a pkg-config file from 2.4 on, and cups-config before 2.5.
AC_PATH_PROG([CUPS_CONFIG], [cups-config])
PKG_CHECK_MODULES([CUPS], [cups], [
    cups_serverbin=$($PKG_CONFIG --variable=cups_serverbin cups)
    cups_datadir=$($PKG_CONFIG --variable=cups_datadir cups)
], [
    AS_IF([test -z "$CUPS_CONFIG"], [AC_MSG_ERROR([libcups is needed (Debian: libcups2-dev)])])
    CUPS_LIBS=-lcups
    cups_serverbin=$($CUPS_CONFIG --serverbin)
    cups_datadir=$($CUPS_CONFIG --datadir)
])
AC_CHECK_LIB([cups], [cupsRasterOpenIO], [:], [
    AC_CHECK_LIB([cupsimage], [cupsRasterOpenIO], [CUPS_LIBS="-lcupsimage $CUPS_LIBS"],
        [AC_MSG_ERROR([libcupsimage is needed (Debian: libcupsimage2-dev)])], [$CUPS_LIBS])
], [$CUPS_LIBS])

dnl cupsd looks only in its own directories. Below another prefix than its own, keep the same
dnl layout under ours, so that an unprivileged installation stays inside its prefix.
AS_CASE([$prefix], [NONE|/usr|/usr/local], [], [
    cups_serverbin='${exec_prefix}/lib/cups'
    cups_datadir='${datadir}/cups'
])
AC_ARG_WITH([cups-serverbin], AS_HELP_STRING([--with-cups-serverbin=DIR], [CUPS's ServerBin]),
    [cups_serverbin=$withval])
AC_ARG_WITH([cups-datadir], AS_HELP_STRING([--with-cups-datadir=DIR], [CUPS's DataDir]),
    [cups_datadir=$withval])
AC_SUBST([cupsfilterdir], [$cups_serverbin/filter])
AC_SUBST([cupsbackenddir], [$cups_serverbin/backend])
AC_SUBST([cupsmimedir], [$cups_datadir/mime])

PKG_CHECK_MODULES([USB], [libusb-1.0 >= 1.0.23])
PKG_CHECK_MODULES([PNG], [libpng])
PKG_CHECK_MODULES([JPEG], [libjpeg])
PKG_CHECK_MODULES([EXIF], [libexif])
PKG_CHECK_MODULES([PANGO], [pangocairo])
PKG_CHECK_MODULES([FONT], [fontconfig freetype2])
AC_CHECK_LIB([zint], [ZBarcode_Create], [AC_SUBST([ZINT_LIBS], [-lzint])],
    [AC_MSG_ERROR([libzint is needed (Debian: libzint-dev)])])
PKG_CHECK_MODULES([CHECK], [check], [], [AC_MSG_WARN([make check needs Check (Debian: check)])])

AC_ARG_ENABLE([document-filters],
    AS_HELP_STRING([--disable-document-filters],
        [leave out pdftoroll and imagetoroll, and print through CUPS's own filters]))
AS_IF([test "$enable_document_filters" != no], [PKG_CHECK_MODULES([POPPLER], [poppler-glib cairo])])
AM_CONDITIONAL([DOCUMENT_FILTERS], [test "$enable_document_filters" != no])

WARNINGS="-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes"
WARNINGS="$WARNINGS -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wpointer-arith"
dnl CUPS 2 deprecates the PPD functions, which a driver cannot do without.
WARNINGS="$WARNINGS -Wno-deprecated-declarations"
AC_ARG_ENABLE([werror], AS_HELP_STRING([--enable-werror], [treat warnings as errors]))
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
