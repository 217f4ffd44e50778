;; What a program calls before it prints, compares, hashes, names or applies a value, if it has structs with the property
;; for that. The code in this file is not treated so: here `equal?` and `display` are the runtime's own. A function
;; that gives `(%absent)` leaves the work to the runtime.

(define-inline (%may-have-parts? value)
  (not (or (number? value) (symbol? value) (string? value) (char? value) (boolean? value) (null? value))))

;; Printing

(define (%put-pieces pieces port)
  (when (pair? pieces)
    (let ([piece (car pieces)])
      (if (pair? piece)
          (let ([instance (car piece)] [mode (cdr piece)])
            (%by-type (writer prop:custom-write instance) (writer instance port mode) (void)))
          (display piece port)))
    (%put-pieces (cdr pieces) port)))

(define (%printed-by-writers? template value port)
  (let ([pieces (and (%may-have-parts? value) (output-port? port) (%printed-pieces template (list value)))])
    (when pieces (%put-pieces pieces port))
    (and pieces #t)))

(define (%text-by-writers template value)
  (if (%may-have-parts? value) (%formatted-by-writers template (list value)) (%absent)))

(define (%formatted-by-writers template arguments)
  (let ([pieces (and (string? template) (list? arguments) (%printed-pieces template arguments))])
    (if pieces
        (let ([port (open-output-string)])
          (%put-pieces pieces port)
          (get-output-string port))
        (%absent))))

(define (%print-results results)
  (when (pair? results)
    (unless (void? (car results))
      (unless (%printed-by-writers? "~v" (car results) (current-output-port)) (print (car results)))
      (newline))
    (%print-results (cdr results))))

;; The message of a failed check or of a contract shows each value as if it had no printer. This puts that right.
(define (%finish-message! raised)
  (let next ([shown (%take-shown-values!)] [done ""] [rest (and (exn? raised) (exn-message raised))])
    (let ([place (and (pair? shown) (string? rest) (%position-of (caar shown) rest))])
      (cond
        [place
         (let ([port (open-output-string)])
           (%put-pieces (cdar shown) port)
           (next (cdr shown)
                 (string-append done (substring rest 0 place) (get-output-string port))
                 (substring rest (+ place (string-length (caar shown))))))]
        [(pair? shown) (next (cdr shown) done rest)]
        [(> (string-length done) 0) (%set-message! raised (string->immutable-string (string-append done rest)))]))))

(define (%position-of part text)
  (for/first ([start (in-range (string-length text))] #:when (%text-at? text start part)) start))

;; As `print` shows a value inside a quote.
(define (%print-quoted value port)
  (%put-pieces (%printed-pieces #f (list value)) port))

;; Comparing. The runtime lists the pairs of instances that it would come to. Once those that are equal have been
;; linked, it can finish by itself.

(define (%own-equal a b)
  (if (and (%may-have-parts? a) (%may-have-parts? b)) (%compared a b #f) (%absent)))

(define (%compared a b met)
  (let ([same? (%by-type (comparison prop:equal+hash a) (%same-by comparison a b met) (%absent))])
    (when (%absent? same?) (%link-equal! (%pairs-to-compare a b) met))
    same?))

(define (%equal-meeting? a b met)
  (let ([same? (if (and (%may-have-parts? a) (%may-have-parts? b)) (%compared a b met) (%absent))])
    (if (%absent? same?) (equal? a b) same?)))

(define (%link-equal! pairs met)
  (when (pair? pairs)
    (%link-instances! pairs (filter (λ (pair) (%equal-meeting? (car pair) (cdr pair) met)) pairs))))

;; `met` counts the comparisons so far, and after many it remembers them. Two instances that are met again are taken to
;; be equal, which ends a cycle.
(define (%same-by comparison a b met)
  (cond
    [(not (eq? comparison (%by-type (other prop:equal+hash b) other #f))) (%absent)]
    [(eq? a b) #t]
    [(or (not met) (< (mcar met) 1000))
     (let ([met (or met (mcons 0 #f))])
       (set-mcar! met (+ (mcar met) 1))
       ((%own-comparison-same? comparison) a b met))]
    [else
     (unless (mcdr met) (set-mcdr! met (make-hasheq)))
     (let ([others (hash-ref (mcdr met) a '())])
       (or (and (memq b others) #t)
           (begin
             (hash-set! (mcdr met) a (cons b others))
             (or ((%own-comparison-same? comparison) a b met) (begin (hash-set! (mcdr met) a others) #f)))))]))

;; Hashing. Each instance in a key is told its code, which the runtime then uses.

(define (%prepare-key! table key)
  (when (and (%may-have-parts? key) (hash? table) (hash-equal? table))
    (for-each (λ (instance) (%swap-hash-code! instance (%code-of instance (box 200)))) (%hashed-instances key))
    (%link-equal! (%pairs-for-key table key) #f)))

(define (%own-hash-code value)
  (if (%may-have-parts? value) (%hash-code-within value #f) (%absent)))

;; `fuel` ends cycles. An instance gets its old code back, since the new one may be cut short, and a table may hold it.
(define (%hash-code-within value fuel)
  (let* ([instances (%hashed-instances value)]
         [codes (map (λ (instance) (%code-of instance (or fuel (box 200)))) instances)]
         [old (map (λ (instance code) (%swap-hash-code! instance code)) instances codes)]
         [code (equal-hash-code value)])
    (for-each (λ (instance code) (%swap-hash-code! instance code)) (reverse instances) (reverse old))
    code))

(define (%code-of instance fuel)
  (set-box! fuel (- (unbox fuel) 1))
  (let ([code (if (< (unbox fuel) 0)
                  0
                  (%by-type (comparison prop:equal+hash instance) ((%own-comparison-hash comparison) instance fuel) 0))])
    (unless (exact-integer? code)
      (%raise-formatted #f "equal-hash-code: hash procedure returned a value other than an exact integer\n  result: ~e" (list code)))
    (equal-hash-code code)))

;; Naming and applying

(define (%own-name value)
  (%by-type (name-of prop:object-name value) (name-of value) (%absent)))

;; The procedure or the contract that an instance stands for. Gives any other value as it is.
(define (%as-procedure value)
  (%converted-by value prop:flat-contract prop:chaperone-contract prop:contract prop:procedure))

(define-syntax %converted-by
  (syntax-rules ()
    [(_ value) value]
    [(_ value property other ...) (%by-type (convert property value) (convert value) (%converted-by value other ...))]))

;; The instance that each procedure under a contract stands for. A wrapper is `equal?` to the procedure inside it.
(define %instances-behind #f)

(define (%instance-behind procedure)
  (if %instances-behind (hash-ref %instances-behind procedure (λ () procedure)) procedure))

;; The procedure in a field may serve elsewhere too, so only a copy of it can stand for the instance.
(define (%procedure-for-contract value)
  (let* ([procedure (%as-procedure value)]
         [own (and (not (procedure? value))
                   (procedure? procedure)
                   (if (eq? procedure (%as-procedure value)) (%copy-of procedure) procedure))])
    (when own
      (let ([table (or %instances-behind (make-ephemeron-hash))])
        (set! %instances-behind table)
        (hash-set! table own value)))
    (or own procedure)))

(define (%copy-of procedure)
  (case (and (null? (cdr (%procedure-keywords procedure))) (procedure-arity-mask procedure))
    [(1) (λ () (procedure))]
    [(2) (λ (a) (procedure a))]
    [(4) (λ (a b) (procedure a b))]
    [(8) (λ (a b c) (procedure a b c))]
    [else #f]))
