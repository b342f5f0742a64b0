syntax match Title /\%1l.*/
syntax match Comment /\%2l.*/
syntax match Directory /\%>2l\S\+\.java:\d\+:\d\+/
syntax match String /\[\%(recorded\|proven\)\]/
syntax match WarningMsg /\[\%(possible\|inferred\|declared\)\]/
