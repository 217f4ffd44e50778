;; Dates, and `racket/date`. The calendar is the Gregorian one, extended backwards.

(struct date (second minute hour day month year week-day year-day dst? time-zone-offset) #:transparent)
(struct date* date (nanosecond time-zone-name) #:transparent)
(define-alias make-date date)
(define-alias make-date* date*)

;; Days are counted from 1 January 1970. A year is taken to start in March, so that its leap day is its last.
(define (%day-number year month day)
  (let ([year (if (< month 3) (- year 1) year)])
    (+ (* year 365) (floor (/ year 4)) (- (floor (/ year 100))) (floor (/ year 400))
       (quotient (+ (* 153 (modulo (- month 3) 12)) 2) 5)
       day
       -719469)))

(define (%year-of days)
  (let adjust ([year (+ 1970 (floor (/ days 146097/400)))])
    (cond
      [(< days (%day-number year 1 1)) (adjust (- year 1))]
      [(>= days (%day-number (+ year 1) 1 1)) (adjust (+ year 1))]
      [else year])))

;; The offset from UTC in seconds, whether it is summer time, and the name of the zone.
(define (%zone-at seconds local?)
  (if local? (%time-zone seconds) '(0 #f "UTC")))

;; The C library counts years in 32 bits.
(define-inline (%date-in-range? seconds) (< -67768040609740800 seconds 67768036191676800))

(define-inline (seconds->date seconds [local? #t])
  (%expect 'seconds->date [seconds "a real number in the range of fixnums" (and (real? seconds) (< (abs seconds) 1e18))])
  (%assert "a time in range" (%date-in-range? seconds)
           (%raise-with exn:fail (format "seconds->date: integer is out-of-range\n  integer: ~e" seconds) (%place)))
  (%seconds->date seconds local?))

(define (%seconds->date seconds local?)
  (let* ([whole (exact-floor seconds)]
         [zone (%zone-at whole local?)]
         [clock (modulo (+ whole (car zone)) 86400)]
         [days (floor (/ (+ whole (car zone)) 86400))]
         [year (%year-of days)]
         [month (count (λ (month) (>= days (%day-number year month 1))) (range 1 13))])
    (date* (remainder clock 60) (remainder (quotient clock 60) 60) (quotient clock 3600)
           (+ (- days (%day-number year month 1)) 1) month year
           (modulo (+ days 4) 7) (- days (%day-number year 1 1)) (cadr zone) (car zone)
           (exact-floor (* (- seconds whole) 1000000000)) (string->immutable-string (caddr zone)))))

(define (current-date)
  (%seconds->date (/ (current-inexact-milliseconds) 1000.0) #t))

(define-inline (%integer-in? value least most) (and (exact-integer? value) (<= least value most)))

(define-inline (find-seconds second minute hour day month year [local? #t])
  (%expect 'find-seconds
           [second "(integer-in 0 61)" (%integer-in? second 0 61)]
           [minute "(integer-in 0 59)" (%integer-in? minute 0 59)]
           [hour "(integer-in 0 23)" (%integer-in? hour 0 23)]
           [day "(integer-in 1 31)" (%integer-in? day 1 31)]
           [month "(integer-in 1 12)" (%integer-in? month 1 12)]
           [year natural?])
  (%find-seconds (list second minute hour day month year) local? (%place)))

(define (%clock-reading moment)
  (list (date-second moment) (date-minute moment) (date-hour moment)
        (date-day moment) (date-month moment) (date-year moment)))

;; The zone's offset at the wanted time is the one that it had a day before, or the one that it has a day after.
(define (%find-seconds wanted local? place)
  (let*-values ([(second minute hour day month year) (apply values wanted)]
                [(as-utc) (+ second (* 60 minute) (* 3600 hour) (* 86400 (%day-number year month day)))])
    (define (with-offset-at nearby)
      (let ([seconds (- as-utc (car (%zone-at nearby local?)))])
        (and (equal? (%clock-reading (%seconds->date seconds local?)) wanted) seconds)))
    (or (and (%date-in-range? as-utc) (or (with-offset-at (- as-utc 86400)) (with-offset-at (+ as-utc 86400))))
        (%raise-with exn:fail (format "find-seconds: non-existent date\n  wanted: ~s" wanted) place))))

(define-inline (date->seconds moment [local? #t])
  (%expect 'date->seconds [moment date?])
  (%find-seconds (%clock-reading moment) local? (%place)))

(define-inline (date*->seconds moment [local? #t])
  (%expect 'date*->seconds [moment date?])
  (+ (date->seconds moment local?) (if (date*? moment) (/ (date*-nanosecond moment) 1000000000) 0)))

(define-inline (%checked-date-format style)
  (%expect 'date-display-format
           [style "a date format" (case style [(american chinese german indian irish julian iso-8601 rfc2822) #t] [else #f])])
  style)

(define %date-display-format (make-parameter 'american (λ (style) (%checked-date-format style))))
(define-inline date-display-format (%checked-parameter %date-display-format %checked-date-format))

(define-inline (date->string moment [with-time? #f])
  (%expect 'date->string [moment date?])
  (string-append (%day->string moment (date-display-format))
                 (if with-time? (%time->string moment (date-display-format)) "")))

(define (%two-digits count) (format (if (< count 10) "0~a" "~a") count))

(define (%day->string moment style)
  (let* ([year (date-year moment)] [month (date-month moment)] [day (date-day moment)]
         [day-name (vector-ref '#("Sunday" "Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday")
                               (date-week-day moment))]
         [month-name (vector-ref '#("January" "February" "March" "April" "May" "June" "July" "August" "September"
                                    "October" "November" "December")
                                 (- month 1))])
    (case style
      [(american) (format "~a, ~a ~a, ~a" day-name month-name (%ordinal day) year)]
      [(chinese) (format "~a/~a/~a 星期~a" year month day (string-ref "天一二三四五六" (date-week-day moment)))]
      [(german) (format "~a. ~a ~a"
                        day
                        (vector-ref '#("Januar" "Februar" "März" "April" "Mai" "Juni" "Juli" "August" "September"
                                       "Oktober" "November" "Dezember")
                                    (- month 1))
                        year)]
      [(indian) (format "~a-~a-~a" day month year)]
      [(irish) (format "~a, ~a ~a ~a" day-name (%ordinal day) month-name year)]
      [(julian) (julian/scaliger->string (date->julian/scaliger moment))]
      [(iso-8601) (format "~a-~a-~a" year (%two-digits month) (%two-digits day))]
      [else (format "~a, ~a ~a ~a" (substring day-name 0 3) day (substring month-name 0 3) year)])))

(define (%time->string moment style)
  (let* ([hour (%two-digits (date-hour moment))]
         [minute (%two-digits (date-minute moment))]
         [second (%two-digits (date-second moment))]
         [dial (+ (modulo (- (date-hour moment) 1) 12) 1)]
         [half (if (< (date-hour moment) 12) "am" "pm")]
         [offset (quotient (date-time-zone-offset moment) 60)])
    (case style
      [(american indian) (format " ~a:~a:~a~a" dial minute second half)]
      [(chinese) (format " ~a:~a:~a" hour minute second)]
      [(german) (format ", ~a:~a" hour minute)]
      [(irish) (format ", ~a:~a~a" dial minute half)]
      [(julian) (format ", ~a:~a:~a" hour minute second)]
      [(iso-8601) (format "T~a:~a:~a" hour minute second)]
      [else (format " ~a:~a:~a ~a~a~a" hour minute second (if (< (date-time-zone-offset moment) 0) "-" "+")
                    (%two-digits (abs (quotient offset 60))) (%two-digits (modulo offset 60)))])))

;; Racket counts Julian years, and allows for only the leap days that were dropped in 1700 and 1800.
(define-inline (date->julian/scaliger moment)
  (%expect 'date->julian/scaliger [moment date?])
  (let ([year (+ (date-year moment) (if (< (date-month moment) 3) 4711 4712))])
    (+ (* year 365) (quotient year 4)
       (quotient (+ (* 153 (modulo (- (date-month moment) 3) 12)) 2) 5)
       (date-day moment)
       (cond [(< year 1700) 48] [(< year 1800) 47] [else 46]))))

(define-inline (julian/scaliger->string day)
  (%expect 'julian/scaliger->string [day exact-integer?])
  (string-append "JD " (if (eq? day 0) "" (~r day #:group-sep " "))))

(define-alias date->julian/scalinger date->julian/scaliger)
(define-alias julian/scalinger->string julian/scaliger->string)
