;; Chaperones and impersonators. `%impersonate` makes one as a contract would, and keeps a `%layer` as its name.

;; `properties` has each impersonator property, followed by its value.
(struct %layer (chaperone? properties))

(define (%new-layer who chaperone? properties place)
  (let check ([rest properties])
    (when (pair? rest)
      (when (procedure? (car rest))
        (%beyond-limit (format "`~a` with an operation that it does not know by name" who) place))
      (unless (%impersonator-property? (car rest)) (%wrong-argument who "impersonator-property?" (car rest) place))
      (unless (pair? (cdr rest)) (%raise-formatted place "~a: missing value after impersonator property" (list who)))
      (check (cddr rest))))
  (%layer chaperone? properties))

;; Whether the outermost wrapper or proxy of a value may only check what passes it.
(define (%outermost-chaperone? value)
  (let* ([contract (%attached value)]
         [name (%contract-name contract)])
    (if (%layer? name) (%layer-chaperone? name) (chaperone-contract? contract))))

(define (impersonator? value) (and (%below value) #t))
(define (chaperone? value) (and (%below value) (%outermost-chaperone? value)))

(define (%made-of? value original only-chaperones?)
  (or (eqv? value original)
      (let ([below (%below value)])
        (and below (or (not only-chaperones?) (%outermost-chaperone? value)) (%made-of? below original only-chaperones?)))))

(define (impersonator-of? value original)
  (or (%made-of? value original #f)
      (cond [(and (pair? value) (pair? original))
             (and (impersonator-of? (car value) (car original)) (impersonator-of? (cdr value) (cdr original)))]
            [else (and (not (impersonator? original)) (equal? value original))])))

(define (chaperone-of? value original)
  (define (both? kind?) (and (kind? value) (kind? original)))
  (cond [(%made-of? value original #t) #t]
        [(both? pair?) (and (chaperone-of? (car value) (car original)) (chaperone-of? (cdr value) (cdr original)))]
        [(or (impersonator? original) (not (both? immutable?))) #f]
        [(both? vector?) (chaperone-of? (vector->list value) (vector->list original))]
        [(both? box?) (chaperone-of? (unbox value) (unbox original))]
        [(both? hash?)
         (and (= (hash-count value) (hash-count original))
              (for/and ([(key item) (in-hash value)])
                (and (hash-has-key? original key) (chaperone-of? item (hash-ref original key)))))]
        [else (equal? value original)]))

;; What the program's function gave in the stead of `original`.
(define-syntax-rule (%replaced who noun chaperone? original replacement)
  (let ([old original] [new replacement])
    (when (and chaperone? (not (eq? new old))) (%expect-chaperone who noun old new))
    new))

(define (%expect-chaperone who noun original received)
  (unless (chaperone-of? received original)
    (%raise-formatted
     #f "~a: non-chaperone result; received a ~a that is not a chaperone of the original ~a\n  original: ~e\n  received: ~e"
     (list who noun noun original received))))

(define-syntax-rule (%expect-takes who function count)
  (%expect who [function "a procedure of the right arity" (and (procedure? function) (procedure-arity-includes? function count))]))

;; Procedures

(define-inline (chaperone-procedure procedure wrapper . properties)
  (%procedure-impersonator 'chaperone-procedure #t procedure wrapper properties))
(define-inline (impersonate-procedure procedure wrapper . properties)
  (%procedure-impersonator 'impersonate-procedure #f procedure wrapper properties))

(define-inline (%procedure-impersonator who chaperone? procedure wrapper properties)
  (%expect who [procedure procedure?] [wrapper "(or/c procedure? #f)" (or (not wrapper) (procedure? wrapper))])
  (when wrapper (%expect-wrapper who procedure wrapper (%place)))
  (let ([stand-in (if wrapper (%stand-in chaperone? procedure wrapper (λ (finish results) (apply finish results))) procedure)])
    (if (or wrapper (pair? properties))
        (%impersonate procedure procedure (%new-layer who chaperone? properties (%place)) (λ () stand-in))
        procedure)))

(define (%expect-wrapper who procedure wrapper place)
  (let ([wanted (procedure-arity-mask procedure)])
    (unless (= wanted (bitwise-and wanted (procedure-arity-mask wrapper)))
      (%raise-formatted
       place "~a: arity of wrapper procedure does not cover arity of original procedure\n  wrapper: ~e\n  original: ~e"
       (list who wrapper procedure))))
  (unless (null? (cdr (%procedure-keywords procedure)))
    (%beyond-limit (format "`~a` of a function with keywords" who) place)))

;; The wrapper gives the arguments, and before them maybe a function for the results, which `call` applies.
(define (%stand-in chaperone? procedure wrapper call)
  (λ arguments
    (%receive given (apply wrapper arguments)
      (if (and (pair? given) (= (length (cdr given)) (length arguments)))
          (%receive results (apply procedure (%all-replaced "argument" chaperone? arguments (cdr given)))
            (%receive changed (call (car given) results)
              (%list->values (%all-replaced "result" chaperone? results changed))))
          (apply procedure (%all-replaced "argument" chaperone? arguments given))))))

(define (%all-replaced noun chaperone? originals given)
  (let ([who (if chaperone? "procedure chaperone" "procedure impersonator")])
    (unless (= (length given) (length originals))
      (%raise-with exn:fail:contract:arity
                   (format "~a: arity mismatch;\n expected number of results not received from wrapper\n  expected: ~a\n  received: ~a"
                           who (length originals) (length given))
                   #f))
    (for-each (λ (old new) (%replaced who noun chaperone? old new)) originals given)
    given))

;; Vectors and boxes

(define-inline (chaperone-vector vector read write . properties)
  (%expect 'chaperone-vector [vector vector?])
  (%vector-impersonator 'chaperone-vector #t vector read write properties))

(define-inline (impersonate-vector vector read write . properties)
  (%expect 'impersonate-vector [vector "(and/c vector? (not/c immutable?))" (%mutable-vector? vector)])
  (%vector-impersonator 'impersonate-vector #f vector read write properties))

(define-inline (%vector-impersonator who chaperone? original read write properties)
  (when (or read write)
    (%expect-takes who read 3)
    (%expect-takes who write 3))
  (%impersonate vector original (%new-layer who chaperone? properties (%place))
                (λ (index item) (if read (%replaced 'vector-ref "value" chaperone? item (read original index item)) item))
                (λ (index item) (if write (%replaced 'vector-set! "value" chaperone? item (write original index item)) item))))

(define-inline (chaperone-box box read write . properties)
  (%expect 'chaperone-box [box box?])
  (%box-impersonator 'chaperone-box #t box read write properties))

(define-inline (impersonate-box box read write . properties)
  (%expect 'impersonate-box [box "(and/c box? (not/c immutable?))" (%mutable-box? box)])
  (%box-impersonator 'impersonate-box #f box read write properties))

(define-inline (%box-impersonator who chaperone? original read write properties)
  (%expect-takes who read 2)
  (%expect-takes who write 2)
  (%impersonate box original (%new-layer who chaperone? properties (%place))
                (λ (index item) (%replaced 'unbox "value" chaperone? item (read original item)))
                (λ (index item) (%replaced 'set-box! "value" chaperone? item (write original item)))))

;; Tables

(define-inline (chaperone-hash table look-up store remove list-key . more)
  (%expect 'chaperone-hash [table hash?])
  (when (immutable? table) (%beyond-limit "`chaperone-hash` of an immutable table" (%place)))
  (%hash-impersonator 'chaperone-hash #t table look-up store remove list-key more))

(define-inline (impersonate-hash table look-up store remove list-key . more)
  (%expect 'impersonate-hash [table "(and/c hash? (not/c immutable?))" (%mutable-hash? table)])
  (%hash-impersonator 'impersonate-hash #f table look-up store remove list-key more))

;; A key passes before its value does. `waiting` then holds what to do with that value.
(define-inline (%hash-impersonator who chaperone? original look-up store remove list-key more)
  (%expect-takes who look-up 2)
  (%expect-takes who store 3)
  (%expect-takes who remove 2)
  (%expect-takes who list-key 2)
  (define waiting #f)
  (define (looked-up key)
    (let-values ([(new finish) (look-up original key)])
      (set! waiting (λ (item) (finish original new item)))
      new))
  (define (stored key item)
    (let-values ([(new new-item) (store original key item)])
      (set! waiting (λ (item) new-item))
      new))
  (define (passed who key item)
    (unless waiting (looked-up key))
    (let ([finish (or waiting values)])
      (set! waiting #f)
      (%replaced who "value" chaperone? item (finish item))))
  (%impersonate hash original (%new-layer who chaperone? (dropf more (λ (it) (or (not it) (procedure? it)))) (%place))
                (λ (with key)
                  (begin0 (%replaced 'hash-iterate-key "key" chaperone? key (list-key original key)) (set! waiting #f)))
                (λ (with key)
                  (cond [(pair? with) (%replaced 'hash-set! "key" chaperone? key (stored key (car with)))]
                        [with (%replaced 'hash-remove! "key" chaperone? key (remove original key))]
                        [else (%replaced 'hash-ref "key" chaperone? key (looked-up key))]))
                (λ (key item) (passed 'hash-ref key item))
                (λ (key item) (passed 'hash-set! key item))))

;; Structs. The expander has found the fields, each with its functions for a read and a write or else false.

(define-syntax-rule (%struct-impersonator who original expected instance? (property ...) [accessor mutable? read write] ...)
  (let ([chaperone? (eq? 'who 'chaperone-struct)])
    (%expect 'who [original expected (instance? original)])
    (%require "a mutable field" (or chaperone? mutable?) "~a: cannot impersonate an immutable field" 'who) ...
    (when read (%expect-takes 'who read 2)) ...
    (when write (%expect-takes 'who write 2)) ...
    (define self original)
    (set! self
          (%impersonate (accessor ...) original (%new-layer 'who chaperone? (append property ... '()) (%place))
                        (~@ (λ (index item) (if read (%replaced 'struct-ref "value" chaperone? item (read self item)) item))
                            (λ (index item) (if write (%replaced 'struct-set! "value" chaperone? item (write self item)) item)))
                        ...))
    self))

;; Properties

(struct %impersonator-property (name))
(define-inline (impersonator-property? value) (%impersonator-property? value))

(define-inline (make-impersonator-property name)
  (%expect 'make-impersonator-property [name symbol?])
  (let ([property (%impersonator-property name)])
    (values property
            (λ (value) (and (%find-property property value) #t))
            (λ (value [failure (%absent)])
              (let ([found (%find-property property value)])
                (%assert "a value that has the property" (or found (not (%absent? failure)))
                         (%wrong-argument (format "~a-accessor" name) (format "~a?" name) value (%place)))
                (if (pair? found) (car found) (%failure-result failure)))))))

;; A list that starts with the property's value, or false.
(define (%find-property property value)
  (and (impersonator? value)
       (let search ([rest (let ([name (%contract-name (%attached value))]) (if (%layer? name) (%layer-properties name) '()))])
         (cond [(not (pair? rest)) (%find-property property (%below value))]
               [(eq? (car rest) property) (cdr rest)]
               [else (search (cddr rest))]))))
